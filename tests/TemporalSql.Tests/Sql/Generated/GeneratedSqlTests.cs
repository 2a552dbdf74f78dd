using System.Text.RegularExpressions;
using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Sql.Generated;

/// <summary>
/// Keeps sql/postgres/examples equal to what the generators make. After changing one, run these tests with
/// TEMPORALSQL_REFRESH=1 and review the difference.
/// </summary>
[Collection(Server.SecondCollection)]
public sealed partial class GeneratedSqlTests(Server server)
{
    private const string Table = """
        create table bookings (
            id bigint primary key, room_id integer, kind text, price integer,
            starts_at timestamptz, ends_at timestamptz);
        """;

    // A body that is kept as text comes apart from its header, so that it is laid out as code and not as a string.
    private const string Objects = """
        with ours as (select classoid, objoid from pg_description where description = 'TemporalSql bookings_time')
        select head, body from (
            select 1, c.relname::text, format('CREATE TABLE %s (%s);', c.relname, (
                       select string_agg(attname || ' ' || format_type(atttypid, atttypmod), ', ' order by attnum)
                       from pg_attribute where attrelid = c.oid and attnum > 0)), null
            from pg_class c join ours on objoid = c.oid where relkind = 'r'
            union all
            select 2, relname, format('CREATE SEQUENCE %s;', relname), null
            from pg_class c join ours on objoid = c.oid where relkind = 'S'
            union all
            select 3, indexrelid::regclass::text, pg_get_indexdef(indexrelid, 0, true) || ';', null
            from pg_index where indexrelid in (select objoid from ours) or indrelid in (select objoid from ours)
            union all
            select 4, stxname, pg_get_statisticsobjdef(oid) || ';', null from pg_statistic_ext
            union all
            select 5, tablename,
                   format('CREATE POLICY %s ON %s FOR %s USING (%s);', policyname, tablename, cmd, qual), null
            from pg_policies where schemaname = 'public'
            union all
            select 6, tgname, pg_get_triggerdef(oid, true) || ';', null
            from pg_trigger where tgfoid in (select objoid from ours)
            union all
            select 7, p.oid::regprocedure::text,
                   regexp_replace(pg_get_functiondef(p.oid), '\n(AS \$function|BEGIN ATOMIC).*', ''),
                   coalesce(pg_get_function_sqlbody(p.oid), prosrc)
            from pg_proc p join ours on objoid = p.oid
        ) objects (kind, name, head, body)
        order by kind, name collate "C", head collate "C"
        """;

    private static readonly Dictionary<string, string> Examples = new()
    {
        ["tide"] = "select temporalsql.create_index('bookings', 'starts_at', 'ends_at', layout => 'tide');",
        ["ritree"] = """
            select temporalsql.create_index('bookings', 'starts_at', 'ends_at', layout => 'ritree',
                bounds => '[]', partition_by => array['room_id'], value_column => 'price');
            """,
        ["tide_side_tables_tracked"] = """
            select temporalsql.create_index('bookings', 'starts_at', 'ends_at', layout => 'tide',
                type_column => 'kind', weight_column => 'price', count_summary => true);
            select temporalsql.track_changes('bookings_time');
            """,
        ["ritree_count_summary"] = """
            select temporalsql.create_index('bookings', 'starts_at', 'ends_at', layout => 'ritree',
                count_summary => true);
            """,
    };

    public static TheoryData<string> Names => [.. Examples.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task Example_IsWhatTheGeneratorsMake(string name)
    {
        await using TemporalDataSource db =
            NpgsqlDataSource.Create(await server.Postgres.CreateDatabaseAsync()).WithTemporalSql();
        await using NpgsqlConnection sql = (NpgsqlConnection)await db.Inner.OpenConnectionAsync();
        Assert.SkipWhen(sql.PostgreSqlVersion.Major != 18, "Each version prints definitions in its own way.");
        await db.InstallAsync();
        await sql.ExecuteAsync($"set timezone = 'UTC'; {Table} {Examples[name]}");

        string heading = "What TemporalSql generates for this empty table. GeneratedSqlTests keeps it current.\n\n"
            + $"{Table}\n{Examples[name]}";
        IEnumerable<string> objects = (await sql.QueryAsync<(string Head, string? Body)>(Objects)).Select(
            made => SqlLayout.Of(made.Head) + (made.Body is null ? "" : Body(made.Body)));
        string actual = string.Concat(heading.Split('\n').Select(line => $"-- {line}".TrimEnd() + "\n"))
            + string.Concat(objects.Select(made => "\n" + made));

        string path = Path.Combine(Repository.Root, "sql", "postgres", "examples", $"{name}.sql");
        if (Environment.GetEnvironmentVariable("TEMPORALSQL_REFRESH") is not null)
        {
            await File.WriteAllTextAsync(path, actual);
        }

        Assert.Equal(await File.ReadAllTextAsync(path), actual);
    }

    private static string Body(string body) => body.StartsWith("BEGIN ATOMIC", StringComparison.Ordinal)
        ? SqlLayout.Of(body + ";")
        : $"AS $$\n{SqlLayout.Of(Identity().Replace(body, "..."))}$$;\n";

    /// <summary>Object and transaction ids, which differ from one database to the next.</summary>
    [GeneratedRegex(@"\d+(?='?::(oid|xid)\b)|(?<=(tgrelid|tgfoid|inhparent) = )\d+")]
    private static partial Regex Identity();
}
