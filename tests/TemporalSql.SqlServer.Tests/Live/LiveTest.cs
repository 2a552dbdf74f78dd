using System.Data;
using Dapper;
using Microsoft.Data.SqlClient;

namespace TemporalSql.SqlServer.Tests.Live;

public sealed class Server : IAsyncLifetime
{
    public const string Collection = "SQL Server";

    public SqlServerHost? Host { get; private set; }

    public async ValueTask InitializeAsync() => Host = await SqlServerHost.TryStartAsync();

    public async ValueTask DisposeAsync() => await (Host?.DisposeAsync() ?? default);
}

[CollectionDefinition(Server.Collection)]
public sealed class SharedServer : ICollectionFixture<Server>;

/// <summary>A test in a database of its own on a SQL Server or a simulator of one. Without one it is skipped.</summary>
[Collection(Server.Collection)]
public abstract class LiveTest(Server server)
{
    protected const string Tracking = """
        alter database current set change_tracking = on;
        alter database current set allow_snapshot_isolation on
        """;

    /// <summary>For a simulator, which computes an indexed view again for each probe.</summary>
    protected static bool UsesSmallData => Environment.GetEnvironmentVariable("TEMPORALSQL_SQLSERVER_SMALL") == "1";

    protected string ConnectionString { get; private set; } = "";

    protected Routes Routes { get; } = new();

    /// <summary>Creates the database, installs TemporalSql, and returns a plain connection.</summary>
    protected async Task<SqlConnection> BeginAsync(int? releasedFormat = null)
    {
        Assert.SkipWhen(server.Host is null, SqlServerHost.Missing);
        ConnectionString = await server.Host.CreateDatabaseAsync();
        SqlConnection connection = new(ConnectionString);
        await connection.OpenAsync();
        IEnumerable<string> batches =
            releasedFormat is int format ? Formats.Released.ReadBatches(format) : [SqlServer.Scripts.Install];
        connection.Execute("begin transaction");
        foreach (string batch in batches)
        {
            connection.Execute(batch);
        }

        connection.Execute("commit");
        return connection;
    }

    protected TemporalDataSource Source(Action<TemporalSqlOptions>? configure = null) =>
        SqlServerDataSource.Create(ConnectionString).WithTemporalSql(options =>
        {
            (options.LoggerFactory, options.AlwaysRewrite, options.RewriteSystemTime) = (Routes, true, true);
            configure?.Invoke(options);
        });

    /// <summary>
    /// Creates a design's table and index. Rows go in after the index, so that its upkeep is what is tested; a history
    /// can only be filled before.
    /// </summary>
    protected static void Create(SqlConnection connection, Design design, Row[] rows)
    {
        bool versioned = design.Shape == Shape.Versioned;
        Array.ForEach(design.CreateTable.Split("\ngo\n"), sql => connection.Execute(sql));
        if (versioned)
        {
            connection.Execute("alter table bookings set (system_versioning = off)");
            connection.Execute("alter table bookings drop period for system_time");
            Array.ForEach(
                rows,
                row => Insert(connection, design, row, row.End == design.Axis.Most ? "bookings" : "bookings_history"));
            connection.Execute("alter table bookings add period for system_time (s, e)");
            connection.Execute("""
                alter table bookings set (system_versioning = on (history_table = dbo.bookings_history,
                    data_consistency_check = off))
                """);
        }

        if (design.Shape >= Shape.Keyless)
        {
            connection.Execute($"create index by_bounds on bookings{(versioned ? "_history" : "")} (e, s)");
        }

        // Format 1 built slot tables unasked.
        string slots = design is { Shape: Shape.Full, Age: Age.Today } ? ", @slot_tables = 1" : "";
        connection.Execute(
            "exec temporalsql.create_index 'bookings', 's', 'e', null, @Layout, @bounds, @partition, @Value, @Kind, "
                + $"@Weight{slots}",
            new
            {
                design.Layout,
                bounds = design.Closed ? "[]" : "[)",
                partition = design.Partition == "" ? null : design.Partition,
                design.Value,
                design.Kind,
                design.Weight,
            });
        Array.ForEach(versioned ? [] : rows, row => Insert(connection, design, row));
    }

    /// <summary>The parts of bookings_time that fail temporalsql.verify.</summary>
    protected static string[] GetFailedParts(SqlConnection connection) =>
        [.. connection.Query<(string Part, bool Ok)>("exec temporalsql.verify 'bookings_time'")
            .Where(row => !row.Ok)
            .Select(row => row.Part)];

    protected static void Insert(
        SqlConnection connection,
        Design design,
        Row row,
        string table = "bookings",
        SqlTransaction? transaction = null)
    {
        using SqlCommand command = new(
            $"insert {table} (id, s, e, room, price, kind, weight) values (@id, @s, @e, @room, @price, @kind, @weight)",
            connection,
            transaction);
        static SqlParameter Whole(string name, int? value) =>
            new(name, SqlDbType.Int) { Value = (object?)value ?? DBNull.Value };

        command.Parameters.AddRange(
        [
            design.Axis.Parameter("s", row.Start), design.Axis.Parameter("e", row.End),
            Whole("id", row.Id), Whole("room", row.Room), Whole("price", (int?)row.Value),
            Whole("kind", row.Kind), Whole("weight", (int?)row.Weight),
        ]);
        command.ExecuteNonQuery();
    }
}
