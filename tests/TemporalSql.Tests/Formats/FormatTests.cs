using Dapper;
using Npgsql;

namespace TemporalSql.Tests.Formats;

/// <summary>
/// What any release stored opens, whole, in this one. A dump is never changed once its format is released.
/// </summary>
[Collection(Server.SecondCollection)]
public sealed class FormatTests(Server server)
{
    public static TheoryData<int> Formats => [.. Enumerable.Range(1, Postgres.Scripts.Format)];

    [Theory]
    [MemberData(nameof(Formats))]
    public async Task Install_OpensWhatTheFormatStored(int format)
    {
        NpgsqlConnectionStringBuilder to = await Released.RestoreAsync(server, format);
        await using TemporalDataSource installer = NpgsqlDataSource.Create(to).WithTemporalSql();
        await installer.InstallAsync();
        await using TemporalDataSource db =
            NpgsqlDataSource.Create(to).WithTemporalSql(options => options.Cache("t_time"));
        await db.WaitForCacheAsync("t_time");
        await using NpgsqlConnection sql = new(to.ConnectionString + ";Pooling=false");
        await sql.ExecuteAsync("alter table t add added float8 default random()");
        await sql.ExecuteAsync("update t set e = e + '3 hours', w = 99 where id % 7 = 0");

        // A restore has queries pass the side tables by, until verify has compared their entries.
        const string Ready = "select name from temporalsql.status() where state = 'ready'";
        Assert.Equal(["dense", "ranged"], await sql.QueryAsync<string>(Ready));
        Assert.Empty(await sql.QueryAsync<string>(
            "select i.name || ' ' || v.detail from temporalsql.indexes i, temporalsql.verify(i.name) v "
                + "where not v.ok"));
        Assert.Equal(["dense", "ranged", "t_time"], await sql.QueryAsync<string>(Ready));

        DateTime at = new(2026, 1, 5, 0, 30, 0, DateTimeKind.Utc);
        IEnumerable<int> expected =
            await sql.QueryAsync<int>("select id from t where s <= @at and coalesce(e > @at, true) and kind = 1 "
            + "order by w desc, id limit 5", new { at });
        Assert.Equal(5, expected.Count());
        Assert.Equal(expected, await db.Index<DateTime>("t_time").At(at).OfType(1).TopAsync<int>(5));
        Assert.Equal(expected, await sql.QueryAsync<int>("select id from t_time_top_at(@at, 1, 5)", new { at }));
        Assert.Equal(expected, await sql.QueryAsync<int>(
            "select id from t_time_fetch_at(@at) where kind = 1 order by w desc, id limit 5", new { at }));
    }
}
