using System.Text.Json.Nodes;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Cli;

/// <summary>Gives each test an empty database, since the tool looks at all of one.</summary>
[Collection(Server.SecondCollection)]
public abstract class ToolTest(Server server) : IAsyncLifetime
{
    protected const string Bookings = """
        create table bookings (
            id bigint primary key, room_id int, kind text, price numeric,
            starts_at timestamptz not null, ends_at timestamptz);
        insert into bookings
        select i, i % 7, (array['suite', 'single'])[i % 2 + 1], i * 37 % 1009,
               s, case when i % 1000 <> 0 then s + i % 90 * interval '1 minute' end
        from generate_series(1, 5000) i,
             lateral (select timestamptz '2026-03-01 00:00+00' + i * interval '9 minutes') t (s);
        analyze bookings;
        """;

    protected const string Everything = """
        select relname::text from pg_class where oid > 16384 union all select proname from pg_proc where oid > 16384
        union all select nspname from pg_namespace where oid > 16384 union all select tgname from pg_trigger order by 1
        """;

    protected static string[] SelfTest => ["selftest", "--rows", "10000"];

    protected Server Server => server;

    protected string Database { get; private set; } = "";

    protected NpgsqlConnection Sql { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Database = await server.Postgres.CreateDatabaseAsync() + ";Pooling=false;Timezone=UTC";
        Sql = new NpgsqlConnection(Database);
        await Sql.OpenAsync();
    }

    public async ValueTask DisposeAsync() => await Sql.DisposeAsync();

    protected Task<ToolRun> RunAsync(params string[] arguments) => ToolRun.OfAsync(Database, arguments);

    protected async Task<JsonNode> JsonAsync(params string[] arguments) =>
        (await RunAsync([.. arguments, "--json"])).Ends(0).Json;

    protected async Task InstallAsync(string tables)
    {
        await Sql.ExecuteAsync(tables);
        (await RunAsync("install")).Ends(0, "Installed");
    }
}
