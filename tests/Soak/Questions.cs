using System.Data.Common;
using Dapper;
using Npgsql;

namespace TemporalSql.Soak;

/// <summary>A question's window, and the writer whose rows it asks for if it asks for one kind.</summary>
internal sealed record Window(long From, long To, int Kind);

/// <summary>The soak's queries, each beside the same question put to a writer's rows.</summary>
internal sealed class Questions(TemporalDataSource db)
{
    /// <summary>What <see cref="OfTheDatabaseAsync"/> reads. A unit of s and e is a minute since 1970.</summary>
    public const string Schema = """
        alter table bookings
            add starts timestamptz generated always as (to_timestamp(s * 60)) stored,
            add ends timestamptz generated always as (to_timestamp(e * 60)) stored;
        create table rooms as select generate_series(0, 7) as room;
        create table shifts as select shift, shift * 700 as opens from generate_series(0, 2) shift;
        create view weighed as select id, s as since, e as until from bookings where weight is not null
        """;

    /// <summary>The server's time zone, which is <see cref="ZoneOffset"/> minutes ahead all year.</summary>
    public const string Zone = "Asia/Kolkata";

    private const int ZoneOffset = 330, Day = 1440, Shift = 700;

    // Keeps a row's windows apart in an answer. It is a multiple of the number of writers.
    private const long Apart = 1L << 40;
    private const string Overlaps = "(s is null or s < @to) and (e is null or e > @from)";
    private const string Plain = $"select id from bookings where {Overlaps}";
    private const string Count = $"select count(*) from bookings where {Overlaps}";
    private const string Top = $"{Plain} and kind = @kind and weight is not null order by weight desc, id limit 5";

    /// <summary>A question that a cache can answer, through the typed API or as SQL.</summary>
    public async Task<Answer> OfTheCacheAsync(Window window, Random random)
    {
        (long from, long to, int kind) = window;
        TemporalQuery<long> query = db.Index<long>(Workload.Index).Overlapping(from, to);
        IEnumerable<long> Heaviest(int writer, Booking[] rows) => rows
            .Where(row => writer == kind && row.Weight is not null)
            .OrderByDescending(row => row.Weight)
            .ThenBy(row => row.Id)
            .Take(5)
            .Select(row => row.Id);

        return random.Next(6) switch
        {
            0 => new("CountAsync", from, to, [await query.CountAsync()], All, Shape.Count),
            1 => new("TopAsync", from, to, [.. await query.OfType(kind).TopAsync<long>(5)], Heaviest, Shape.Ranked),
            2 => new("KeysAsync", from, to, [.. await query.KeysAsync<long>()], All),
            3 => new(Count, from, to, await RunAsync(Count, window), All, Shape.Count),
            4 => new(Top, from, to, await RunAsync(Top, window), Heaviest, Shape.Ranked),
            _ => new(Plain, from, to, await RunAsync(Plain, window), All),
        };
    }

    /// <summary>A statement, or a batch of two, that is rewritten if it is accelerated at all.</summary>
    public async Task<Answer[]> OfTheDatabaseAsync(Window window, Random random)
    {
        (long from, long to, int kind) = window;
        bool inTransaction = random.Next(4) == 0;
        async Task<Answer[]> AskAsync(string sql, object values, long first, long last, Share share) =>
            [new(sql, first, last, await RunAsync(sql, values, inTransaction), share)];

        long day = (from + ZoneOffset) / Day, midnight = day * Day - ZoneOffset;
        int? wanted = random.Next(2) == 0 ? kind : null;
        long? until = random.Next(50) == 0 ? null : to;
        Share byShift = (_, rows) => Enumerable.Range(0, 3).SelectMany(shift => rows
            .Where(row => row.Start < to + shift * Shift && row.End > from + shift * Shift)
            .Select(row => row.Id + shift * Apart));

        return await (random.Next(8) switch
        {
            0 => AskAsync(
                "select id from bookings where s between @from and @to and e >= s or e between @from and @to "
                    + "and s <= e or not (s >= @from or e <= @to)",
                window, from - 1, to + 1,
                Where(row => row.Start <= row.End && row.Start <= to && row.End >= from)),
            1 => AskAsync(
                "select id from bookings where (@wanted::int is null or kind = @wanted) "
                    + "and (@until::bigint is null or s < @until) and (e is null or e > @from)",
                new { wanted, until, from }, from, until ?? long.MaxValue,
                Where(row => (wanted is null || row.Kind == wanted) && (until is null || row.Start is not null))),
            2 => AskAsync(
                "select id from bookings where starts::date <= @date::date and ends::date >= @date::date",
                new { date = new DateTime(1970, 1, 1).AddDays(day) }, midnight - 1, midnight + Day,
                Where(row => row is { Start: not null, End: not null })),
            3 => AskAsync(
                $"select id + g * {Apart} from generate_series(0, 2) g "
                    + $"join bookings on s < @to + g * {Shift} and e > @from + g * {Shift}",
                window, from, to + 2 * Shift, byShift),
            4 => AskAsync(
                $"select b.id + w.shift * {Apart} from shifts w, bookings b "
                    + "where b.s < @to + w.opens and b.e > @from + w.opens",
                window, from, to + 2 * Shift, byShift),
            5 => AskAsync(
                $"select room from rooms where not exists (select from bookings where kind = room % {Workload.Writers} "
                    + $"and weight % 2 = room / {Workload.Writers} and s < @to and e > @from)",
                window, from, to,
                (writer, rows) => Enumerable.Range(0, 2)
                    .Where(odd => !rows.Any(row => row is { Start: not null, End: not null } && row.Weight % 2 == odd))
                    .Select(odd => (long)(odd * Workload.Writers + writer))),
            6 => AskAsync(
                "select id from weighed where since < @to and coalesce(until, @to) > @from",
                window, from, to, Where(row => row is { Start: not null, Weight: not null })),
            _ => BatchAsync(window, inTransaction),
        });
    }

    private static IEnumerable<long> All(int writer, Booking[] rows) => rows.Select(row => row.Id);

    private static Share Where(Func<Booking, bool> kept) => (_, rows) => rows.Where(kept).Select(row => row.Id);

    private async Task<long[]> RunAsync(string sql, object values, bool inTransaction = false)
    {
        await using DbConnection connection = await db.OpenConnectionAsync();
        await using DbTransaction? transaction = inTransaction ? await connection.BeginTransactionAsync() : null;
        return [.. await connection.QueryAsync<long>(sql, values, transaction)];
    }

    private async Task<Answer[]> BatchAsync(Window window, bool inTransaction)
    {
        (long from, long to, _) = window;
        await using DbConnection connection = await db.OpenConnectionAsync();
        await using DbTransaction? transaction = inTransaction ? await connection.BeginTransactionAsync() : null;
        await using DbBatch batch = connection.CreateBatch();
        foreach (string sql in new[] { Plain, Count })
        {
            batch.BatchCommands.Add(new NpgsqlBatchCommand(sql) { Parameters = { new("from", from), new("to", to) } });
        }

        await using DbDataReader reader = await batch.ExecuteReaderAsync();
        List<Answer> answers = [];
        foreach (Shape shape in new[] { Shape.Set, Shape.Count })
        {
            List<long> values = [];
            while (await reader.ReadAsync())
            {
                values.Add(reader.GetInt64(0));
            }

            answers.Add(new($"a batch's {shape}", from, to, [.. values], All, shape));
            await reader.NextResultAsync();
        }

        return [.. answers];
    }
}
