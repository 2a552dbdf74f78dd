using TemporalSql.Relational.Catalog;

namespace TemporalSql.SqlServer.Rewriting;

/// <summary>
/// What a session must be allowed to read for its statement to go through an index. The index's functions share the
/// table's owner, so the server does not apply a DENY to them. Checking first lets the statement run as written.
/// </summary>
/// <param name="Function">The generated function that a rewritten statement calls.</param>
/// <param name="Tables">The table, and its history if the index is on that.</param>
internal sealed record RequiredPermissions(string Function, string[] Tables)
{
    /// <summary>A condition that is true if the session lacks any of them.</summary>
    public string IsMissingSql => string.Join(
        " or ",
        Tables.Append(Function).Select(name => GetIsDeniedSql(name)).Concat(Tables.Select(table =>
            $"exists (select 1 from sys.columns c where c.object_id = object_id({Sql.Text(table)}) "
            + $"and {GetIsDeniedSql(table, ", c.name, N'COLUMN'")})")));

    public string ErrorMessage => $"this user may not read all that the index holds. Grant SELECT on {Function}, "
        + $"and on every column of {string.Join(" and ", Tables)}";

    public static RequiredPermissions Create(IndexDefinition index, string? history) => history is null
        ? new(Sql.Generated(index, "_entries"), [Sql.Table(index)])
        : new(Sql.Generated(index, "_touching"), [Sql.Table(index), history]);

    private static string GetIsDeniedSql(string name, string column = "") =>
        $"isnull(has_perms_by_name({Sql.Text(name)}, N'OBJECT', N'SELECT'{column}), 0) = 0";
}
