using System.Data.Common;

namespace TemporalSql.Relational.Dialects;

/// <summary>
/// The database-specific commands that install TemporalSql and manage indexes. Each method makes one attempt on an open
/// connection of the driver, has no command timeout, and leaves the session's settings as they were.
/// </summary>
internal interface IManagementDialect
{
    /// <summary>True if the attempt was rolled back for a lock timeout or a deadlock and can be repeated.</summary>
    bool IsLockFailure(DbConnection connection, Exception error);

    Task InstallAsync(DbConnection connection, CancellationToken cancellation);

    Task UninstallAsync(DbConnection connection, CancellationToken cancellation);

    /// <summary>Starts or resumes the first build of an index. Build steps complete it.</summary>
    Task<IndexName> BeginCreateAsync(DbConnection connection, IndexArguments index, CancellationToken cancellation);

    /// <summary>Starts or resumes a rebuild. Build steps complete it.</summary>
    Task BeginRebuildAsync(DbConnection connection, string name, string layout, CancellationToken cancellation);

    /// <summary>Executes the next step of a build, derived from the catalogs. False if there is none left.</summary>
    Task<bool> TryExecuteBuildStepAsync(DbConnection connection, string name, CancellationToken cancellation) =>
        Task.FromResult(false);

    /// <summary>Describes the phase of a build that runs on another connection.</summary>
    Task<string> GetBuildPhaseAsync(DbConnection connection, string qualifiedName, CancellationToken cancellation) =>
        Task.FromResult("building");

    /// <summary>Starts change tracking, with the default retention if <paramref name="retention"/> is null.</summary>
    Task TrackChangesAsync(DbConnection connection, string name, TimeSpan? retention, CancellationToken cancellation);

    Task DropAsync(DbConnection connection, string name, CancellationToken cancellation);
}

/// <summary>The name of an index, exact and as schema-qualified SQL.</summary>
internal readonly record struct IndexName(string Name, string QualifiedName);
