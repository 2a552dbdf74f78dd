using System.Data.Common;
using Npgsql;
using TemporalSql.Postgres.Driver;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Types;

namespace TemporalSql.Postgres.Catalog;

/// <summary>Reads the bounds of a few thousand rows from about 300 pages, however large the table is.</summary>
internal static class TableSampler
{
    // As many as the routines read to choose a layout: some milliseconds of work.
    private const double Pages = 300;

    // For a table that has never been analysed: what a page holds of narrow rows.
    private const double UsualRowsInAPage = 100;

    /// <param name="connection">An open connection.</param>
    /// <param name="index">An index on the table.</param>
    /// <param name="pages">The pages of the table and its partitions.</param>
    /// <param name="rows">Their rows as last counted; zero if they never were.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public static async Task<BoundSample> SampleAsync(
        DbConnection connection, IndexDefinition index, double pages, double rows, CancellationToken cancellation)
    {
        double share = Math.Min(1, Pages / Math.Max(1, pages));
        long step = 1 + (long)(share * (rows > 0 ? rows : UsualRowsInAPage * pages) / BoundSample.Size);
        string columns = index.Range is { } range
            ? Sql.Column(range)
            : $"{Sql.Column(index.Start)}, {Sql.Column(index.End)}";

        // With REPEATABLE, all partitions would share a seed, and the same few page numbers would stand for each.
        using DbCommand command = connection.CreateCommand();
        command.CommandText = $"""
            select {Sql.Columns([index.Start, index.End])}
            from (select {columns}, pg_catalog.row_number() over () as "temporalsql row"
                  from {Sql.Table(index)} t tablesample system ($1)) t
            where t."temporalsql row" % $2 = 0 and {Sql.HasPeriod(index)}
            """;
        command.Parameters.Add(new NpgsqlParameter { Value = (float)(100 * share) });
        command.Parameters.Add(new NpgsqlParameter { Value = step });

        Column[] bounds = [Column.Create(index.Start), Column.Create(index.End)];
        using DbDataReader reader = await command.ExecuteReaderAsync(cancellation).ConfigureAwait(false);
        while (await reader.ReadAsync(cancellation).ConfigureAwait(false))
        {
            WireFormat.ReadRow(reader, 0, bounds);
        }

        AddressScale? addresses =
            index.Start.Kind == ValueKind.Address ? new(Scale.GetTexts(bounds), ofHosts: false) : null;
        long[] starts = Sorted(addresses?.CreateOrdinalColumn(bounds[0], isEnd: false) ?? bounds[0], long.MinValue);
        long[] ends = Sorted(addresses?.CreateOrdinalColumn(bounds[1], isEnd: true) ?? bounds[1], long.MaxValue);
        return new(starts, ends, starts.Length * step / share) { Addresses = addresses };
    }

    private static long[] Sorted(Column column, long open)
    {
        long[] ordinals = new long[column.Count];
        for (int row = 0; row < ordinals.Length; row++)
        {
            ordinals[row] = column.IsNull(row) ? open : column.GetRank(row);
        }

        Array.Sort(ordinals);
        return ordinals;
    }
}
