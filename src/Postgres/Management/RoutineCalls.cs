using TemporalSql.Relational;
using TemporalSql.Relational.Dialects;

namespace TemporalSql.Postgres.Management;

/// <summary>
/// Builds the calls of the management routines. Arguments are literals, because migration scripts take no parameters.
/// </summary>
internal static class RoutineCalls
{
    /// <summary>
    /// Builds the <c>create_index</c> call. Arguments at their defaults are omitted, so a scaffolded migration also
    /// runs against routines of an earlier format.
    /// </summary>
    /// <param name="index">The arguments, with the exact schema and table names.</param>
    /// <param name="online">Whether the call only plans the build, for <c>build_step</c> to execute.</param>
    public static string BuildCreateIndex(IndexArguments index, bool online)
    {
        static string? Quote(string? value) => value is null ? null : Sql.Literal(value);

        string partitionColumns = string.Join(", ", index.PartitionBy.Select(Sql.Literal));
        (string Name, string? Value)[] namedArguments =
        [
            ("end_column", Quote(index.End)),
            ("name", index.Name is "" ? null : Quote(index.Name)),
            ("layout", Quote(index.Layout)),
            ("bounds", Quote(index.Bounds)),
            ("partition_by", index.PartitionBy is [] ? null : $"array[{partitionColumns}]::pg_catalog.text[]"),
            ("value_column", Quote(index.Value)),
            ("type_column", Quote(index.Type)),
            ("weight_column", Quote(index.Weight)),
            ("count_summary", index.CountSummary ? "true" : null),
            ("online", online ? "true" : null),
            ("functions", index.Functions ? null : "false"),
        ];
        string[] arguments =
        [
            Sql.Literal(Identifier.Qualify(index.Schema, index.Table)),
            Sql.Literal(index.Start),
            .. namedArguments.Where(each => each.Value is not null).Select(each => $"{each.Name} => {each.Value}"),
        ];
        return $"temporalsql.create_index({string.Join(", ", arguments)})";
    }

    public static string BuildTrackChanges(string name, TimeSpan? retention) => retention is { Ticks: long ticks }
        ? FormattableString.Invariant(
            $"temporalsql.track_changes({Sql.Literal(name)}, '{ticks / TimeSpan.TicksPerMicrosecond} microseconds')")
        : $"temporalsql.track_changes({Sql.Literal(name)})";

    public static string BuildUntrackChanges(string name) => $"temporalsql.untrack_changes({Sql.Literal(name)})";

    public static string BuildDropIndex(string name) => $"temporalsql.drop_index({Sql.Literal(name)})";
}
