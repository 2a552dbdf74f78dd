using Dapper;
using Npgsql;
using TemporalSql.Relational;
using TemporalSql.Soak;

namespace TemporalSql.Tests.Faults;

public sealed class RoleAndNameTests(Clusters clusters) : ClusterTest(clusters)
{
    [Fact]
    public async Task Role_WithOnlySelect()
    {
        Database database = await BookingsAsync();
        string role = $"{database.Name}_reader";
        await (await ConnectAsync(database.Admin)).ExecuteAsync(
            $"create role {role} login password '{database.Password}'; "
                + $"alter role {role} set default_transaction_read_only = on; grant select on bookings to {role}");
        NpgsqlConnection reader = await ConnectAsync(database.As(role));
        TemporalDataSource db = await CachedAsync(database.As(role));
        await WriteAsync(database.Owner, 40);
        await AssertFollowedAsync(reader, db);
        await AssertSoundAsync(reader);
        Assert.Null(await ProblemAsync(reader));

        await reader.ExecuteAsync("set default_transaction_read_only = off");
        foreach (string routine in new[] { "drop_index", "rebuild", "track_changes", "untrack_changes",
            "prune_changes" })
        {
            PostgresException refusal = await Assert.ThrowsAsync<PostgresException>(
                () => reader.ExecuteAsync($"select temporalsql.{routine}('{Name}')"));
            Assert.Equal((routine, PostgresErrorCodes.InsufficientPrivilege), (routine, refusal.SqlState));
        }

        await AssertFollowedAsync(reader, db);
    }

    [Theory]
    [InlineData("a'b\"c; --", "tide", false)]
    [InlineData("$body$;%s\\ $$.Ü", "ritree", false)]
    [InlineData("';\" %1$I $1 /*", "tide", true)]
    public async Task Names_HoldingQuotesAndSemicolons(string odd, string layout, bool partitioned)
    {
        Database database = await InstalledAsync();
        string Name(string part) => Identifier.Quote(part + odd);
        (string schema, string table, string index) = (Name("schema"), Name("table"), "index" + odd);
        string owner = new NpgsqlConnectionStringBuilder(database.Owner) { SearchPath = schema }.ConnectionString;
        NpgsqlConnection sql = await ConnectAsync(owner);
        async Task RunAsync(string statement, params object[] values)
        {
            await using NpgsqlCommand command = new(statement, sql);
            command.Parameters.AddRange(Array.ConvertAll(values, value => new NpgsqlParameter { Value = value }));
            await command.ExecuteNonQueryAsync();
        }

        string Fill(int first) =>
            $"insert into {table} select i, i * 499, i * 499 + i % 5000, i % 4, i % 101 "
            + $"from generate_series({first}, {first + 999}) i";
        string partitioning =
            $"partition by range ({Name("id")}); create table {Name("part")} partition of {table} default";
        await RunAsync($"""
            create schema {schema};
            create table {table} ({Name("id")} bigint primary key, {Name("s")} bigint, {Name("e")} bigint,
                {Name("kind")} integer, {Name("weight")} integer)
            {(partitioned ? partitioning : "")};
            {Fill(1)}
            """);
        await RunAsync(
            """
            select temporalsql.track_changes(temporalsql.create_index($1::regclass, ('s' || $2)::name,
                ('e' || $2)::name, name => $3, layout => $4, partition_by => array['kind' || $2],
                type_column => ('kind' || $2)::name, weight_column => ('weight' || $2)::name, count_summary => not $5),
                    retention => '0')
            """, table, odd, index, layout, partitioned);

        Audit audit = new($"{table} t (id, s, e, kind, weight)", index);
        TemporalDataSource db = await CachedAsync(owner, index);
        await RunAsync(
            $"{Fill(1001)}; update {table} set {Name("e")} = null, {Name("weight")} = 500 where {Name("id")} % 97 = 0; "
            + $"delete from {table} where {Name("id")} % 5 = 0");
        await AssertFollowedAsync(sql, db, audit: audit);
        await AssertSoundAsync(sql, audit);

        await RunAsync("select temporalsql.prune_changes($1), temporalsql.prune_changes($1), temporalsql.rebuild($1)",
            index);
        await audit.AllAsync(sql, db);
        await RunAsync("select temporalsql.drop_index($1)", index);
        await RunAsync($"drop table {table}; drop schema {schema}");
    }
}
