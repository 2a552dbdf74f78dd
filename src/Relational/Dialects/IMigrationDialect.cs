using System.Data.Common;

namespace TemporalSql.Relational.Dialects;

/// <summary>
/// The SQL of a migration, which is a script and takes no parameters. Values are quoted in a form that no setting
/// changes.
/// </summary>
internal interface IMigrationDialect
{
    string InstallSql { get; }

    string UninstallSql { get; }

    /// <summary>For a scaffolded migration, which must leave alone what others have installed.</summary>
    string EnsureInstalledSql { get; }

    /// <summary>Likewise; it does nothing while any index remains.</summary>
    string UninstallIfUnusedSql { get; }

    /// <summary>Whether an index follows its renamed columns, and is untouched by changes to the others.</summary>
    bool FollowsColumns { get; }

    /// <summary>
    /// Lists the index, table and column of each dependency that can make the server refuse DDL, and never fails. Null
    /// where a refusal names the index by itself.
    /// </summary>
    string? DependenciesSql { get; }

    /// <summary>Builds an index while writers carry on, outside a transaction; null if that cannot be.</summary>
    Func<DbConnection, IndexArguments, CancellationToken, Task>? BuildOnline { get; }

    string CreateIndexSql(IndexArguments index);

    string DropIndexSql(string? schema, string name);

    /// <summary>Turns tracking on or off, as the arguments say. Null if there is nothing to do.</summary>
    string? TrackingSql(IndexArguments index);

    /// <summary>Whether an error is of the kind that such a dependency causes.</summary>
    bool IsRefusal(DbException error);
}
