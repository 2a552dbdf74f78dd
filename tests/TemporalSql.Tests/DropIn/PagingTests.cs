using Dapper;

namespace TemporalSql.Tests.DropIn;

/// <summary>Statements that select some of several rows with equal sort keys.</summary>
public sealed class PagingTests(Server server) : DropInTest(server)
{
    private const string Rows = $"from b where {Overlap}";

    private static readonly object Parameters = new { from = From, to = From.AddHours(30), n = 5 };

    [Fact]
    public async Task Explain_RewritesOnlyIfPagesCannotDiffer()
    {
        await Sql.ExecuteAsync("""
            alter table rooms add primary key (room);
            alter table b add code int not null generated always as identity, add unique (code) deferrable,
                add nullable_code int unique;
            create index on b (room) where id > 0;
            create view b_view as select id as booking_id, room, s, e from b;
            """);
        string[] asWritten =
        [
            $"select id {Rows} order by room limit 5 offset @n",
            $"select id {Rows} order by room limit 5",
            $"select id {Rows} order by guest limit 1 offset @n",
            $"select id {Rows} limit 5",
            $"select id {Rows} order by room offset 5 rows fetch next 5 rows only",
            $"select id {Rows} order by code limit 5 offset @n",
            $"select id {Rows} order by nullable_code limit 5 offset @n",
            $"select room as id, guest {Rows} order by id limit 5 offset @n",
            $"select * from (select id {Rows} order by room limit 5 offset @n) p order by id",
            $"select * from (select id, row_number() over (order by room) n {Rows}) p where n between 6 and 10",
            $"select id, room {Rows} union all select 0, 0 order by 2 limit 5 offset @n",
            $"select b.id, o.id from b join b o using (room) where b.s < @to and b.e > @from order by 1 offset @n",
            $"select booking_id from b_view where {Overlap} order by room limit 5",
        ];
        string[] rewritten =
        [
            $"select id {Rows} order by room, id limit 5 offset @n",
            $"select room {Rows} order by room limit 5 offset @n",
            $"select id {Rows} order by room limit 1",
            $"select id {Rows} order by guest desc limit 5",
            $"select id {Rows} order by room fetch first 5 rows with ties",
            $"select count(*) from (select {Rows} limit 25) p",
            $"select room, count(*) {Rows} group by room order by 2, 1 limit 2 offset 1",
            $"select distinct on (room) room, id {Rows} order by room, s limit 2 offset 1",
            $"select * from (select id, row_number() over (order by room, id) n {Rows}) p where n between 6 and 10",
            $"select * from (select id, row_number() over (partition by room order by s) n {Rows}) p where n = 1",
            $"select id, name from b join rooms r on r.room = b.room where {Overlap} order by s, id offset @n",
            $"select id, name from b join rooms using (room) where {Overlap} order by s, id offset @n",
            $"select * from b_view where {Overlap} order by room, booking_id limit 5 offset @n",
        ];

        TemporalConnection db = await OpenAsync();
        foreach (string sql in asWritten.Concat(rewritten))
        {
            StatementPlan plan = await db.ExplainAsync(sql, Parameters);
            StatementRoute expected = asWritten.Contains(sql) ? StatementRoute.AsWritten : StatementRoute.Index;
            Assert.True(expected == plan.Route, $"{sql}: {plan.Reason}");
            Assert.Equal(asWritten.Contains(sql), plan.Reason.Contains("not total"));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Query_PagedOverTies_ReturnsEachRowOnce(bool isCached)
    {
        await Sql.ExecuteAsync("update b set s = date_trunc('day', s); create index on b (s); analyze b");
        TemporalConnection db = await OpenAsync(options => _ = isCached ? options.Cache("b_time") : null);
        await db.ExecuteAsync("set enable_sort = off");
        int[] expected = [.. await Sql.QueryAsync<int>($"select id {Rows} order by id", Parameters)];

        List<int> actual = [.. await db.QueryAsync<int>($"select id {Rows} order by s limit 5", Parameters)];
        for (int n = 5; n < expected.Length; n += 5)
        {
            actual.AddRange(await db.QueryAsync<int>($"select id {Rows} order by s limit 5 offset {n}", Parameters));
        }

        Assert.Equal(expected, actual.Order());
    }
}
