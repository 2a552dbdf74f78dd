using System.Data.Common;
using TemporalSql.Relational.Dialects;
using TemporalSql.SqlServer.Management;

namespace TemporalSql.SqlServer;

/// <summary>Each text is one batch.</summary>
internal sealed class SqlServerMigrations : IMigrationDialect
{
    public string InstallSql => Scripts.Install;

    public string UninstallSql => Scripts.Uninstall;

    // Whoever may create an index's objects here can as a rule refresh the routines too.
    public string EnsureInstalledSql => Scripts.Install;

    public string UninstallIfUnusedSql => $"""
        if object_id(N'temporalsql.indexes') is not null
        if not exists (select 1 from temporalsql.indexes)
        begin
        {Scripts.Uninstall}
        end;
        """;

    // The views are bound to the schema, and the functions list every column.
    public bool FollowsColumns => false;

    public string? DependenciesSql => null;

    public Func<DbConnection, IndexArguments, CancellationToken, Task>? BuildOnline => null;

    public string CreateIndexSql(IndexArguments index)
    {
        if (index.End is null || index.CountSummary)
        {
            throw new NotSupportedException(index.End is null
                ? $"Temporal index \"{index.Name}\" has no end column. Name one: SQL Server has no range type, and "
                    + "start-only indexes need PostgreSQL."
                : $"Temporal index \"{index.Name}\" asks for a count summary, which SQL Server's indexes do not keep. "
                    + "Leave it off.");
        }

        string create = new CreateIndexCall(index with { Table = Sql.Qualify(index.Schema, index.Table) }).ScriptText;
        return TrackingSql(index) is { } track ? $"{create}\n{track}" : create;
    }

    public string DropIndexSql(string? schema, string name) =>
        $"exec temporalsql.drop_index {Sql.Text(Sql.Qualify(schema, name))};";

    // Change Tracking is never turned off, since others may read it, and its retention is the database's.
    public string? TrackingSql(IndexArguments index) => index.TrackChanges
        ? $"exec temporalsql.track_changes {Sql.Text(Sql.Qualify(index.Schema, index.Name))};"
        : null;

    public bool IsRefusal(DbException error) => false;
}
