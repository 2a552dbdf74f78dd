using Dapper;
using Npgsql;
using TemporalSql.LocalPostgres;

namespace TemporalSql.Tests.Faults;

public sealed class StartOnlyDumpTests(Clusters clusters) : ClusterTest(clusters)
{
    [Fact]
    public async Task Restore_KeepsAStartOnlyIndexAndItsTablesRecordedName()
    {
        Dump? dump = Dump.For(Clusters.First);
        Assert.SkipWhen(dump is null, "The server's binaries came without pg_dump.");
        Database source = await InstalledAsync(), target = source with { Name = source.Name + "_copy" };
        await (await ConnectAsync(source.Owner)).ExecuteAsync("""
            create table t (dropped int, symbol text, s int not null);
            insert into t select 0, nullif(i % 3, 0), i from generate_series(1, 30) i;
            select temporalsql.create_index('t', 's', partition_by => array['symbol']);
            alter table t drop dropped;
            alter table t rename to u;
            """);
        await target.CreateAsync();
        await dump.CopyAsync(source.Admin, target.Admin, custom: true);

        NpgsqlConnection sql = await ConnectAsync(target.As(source.Name));
        Assert.Equal([8, 9, 10], await sql.QueryAsync<int>("select s from t_time_at(10) order by s"));
        Assert.Empty(await sql.QueryAsync<string>("select detail from temporalsql.verify('t_time') where not ok"));
        await (await ConnectAsync(target.Admin)).ExecuteAsync("create table t (like u)");
        await Failure.SaysAsync<PostgresException>(() => sql.ExecuteAsync("select * from t_time_at(10)"), "swapped");
    }
}
