using Npgsql;
using TemporalSql.LocalPostgres;
using TemporalSql.Tests.Packaging;

namespace TemporalSql.Tests.Support;

/// <summary>The server of a collection of tests, with TemporalSql installed by a role that is no superuser.</summary>
public sealed class Server : IAsyncLifetime
{
    public const string Collection = "PostgreSQL";

    /// <summary>For tests that take whole databases, so that they run beside the others.</summary>
    public const string SecondCollection = "PostgreSQL, a database each";

    /// <summary>For the typed API and the cache, which would otherwise wait behind the long SQL tests.</summary>
    public const string TypedCollection = "PostgreSQL, typed API and cache";

    /// <summary>A collection runs one test at a time, so these long groups each have their own.</summary>
    public const string DropInCollection = "PostgreSQL, drop-in", GuestCollection = "PostgreSQL, roles",
        PackageCollection = "PostgreSQL, packages";

    /// <summary>For tests that listen to the whole process, and so run with no other.</summary>
    public const string AloneCollection = "PostgreSQL, alone";

    public PostgresServer Postgres { get; private set; } = null!;

    public string ConnectionString { get; private set; } = "";

    public async ValueTask InitializeAsync()
    {
        Postgres = await PostgresServer.StartAsync(["fsync=off", "max_prepared_transactions=4", "jit=on"]);
        ConnectionString = await Postgres.CreateDatabaseAsync();
        await using TemporalDataSource db = NpgsqlDataSource.Create(ConnectionString).WithTemporalSql();
        await db.InstallAsync();
    }

    public async ValueTask DisposeAsync() => await Postgres.DisposeAsync();
}

[CollectionDefinition(Server.Collection)]
public sealed class SharedServer : ICollectionFixture<Server>;

[CollectionDefinition(Server.SecondCollection)]
public sealed class SecondServer : ICollectionFixture<Server>;

[CollectionDefinition(Server.TypedCollection)]
public sealed class TypedServer : ICollectionFixture<Server>;

[CollectionDefinition(Server.DropInCollection)]
public sealed class DropInServer : ICollectionFixture<Server>;

[CollectionDefinition(Server.GuestCollection)]
public sealed class GuestServer : ICollectionFixture<Server>;

[CollectionDefinition(Server.PackageCollection)]
public sealed class PackageServer : ICollectionFixture<Server>, ICollectionFixture<Feed>;

[CollectionDefinition(Server.AloneCollection, DisableParallelization = true)]
public sealed class LoneServer : ICollectionFixture<Server>;
