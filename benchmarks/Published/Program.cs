// One unchanged query, bare and wrapped, in an application built from the packages. run.sh publishes and runs it.
using System.Data.Common;
using System.Diagnostics;
using Npgsql;
using TemporalSql;

const int Turns = 5, Instants = 200;

// Short rows as in the other benchmarks: a median of 9 minutes, and one in 2,000 of up to 23 days, in end order.
const string Load = """
    select setseed(0.5);
    create table if not exists published as
    select id, s, s + interval '1 second' * case when random() < 0.0005 then random() * 23 * 86400
        else 540 * exp(0.8 * sqrt(-2 * ln(1 - random())) * cos(2 * pi() * random())) end as e
    from (select id, timestamptz '2024-01-01Z' + random() * interval '365 days' from generate_series(1, 2000000) id)
        r (id, s)
    order by e;
    create unique index if not exists published_s on published (s, e, id);
    create index if not exists published_e on published (e, s, id)
    """;

await using TemporalDataSource db = NpgsqlDataSource.Create($"{args[1]};Command Timeout=0").WithTemporalSql();
await db.InstallAsync();
await using DbConnection wrapped = await db.OpenConnectionAsync();
await using DbConnection bare = await db.Inner.OpenConnectionAsync(), pinned = await db.Inner.OpenConnectionAsync();
Execute(bare, Load);
Execute(bare, "select temporalsql.create_index('published', 's', 'e') from temporalsql.status() having count(*) = 0");
Execute(bare, "vacuum analyze published");

// The bare driver gets the better of the default plan and an index scan.
Execute(pinned, "set enable_seqscan = off; set enable_bitmapscan = off; set max_parallel_workers_per_gather = 0");
DbConnection[] contenders = [bare, pinned, wrapped];
List<double>[] times = [[], [], []];
for (int turn = -1; turn < Turns; turn++)
{
    HashSet<long> sums = [];
    for (int i = 0; i < contenders.Length; i++)
    {
        Random random = new(turn + 2);
        long began = Stopwatch.GetTimestamp();
        sums.Add(Enumerable.Range(0, Instants).Sum(_ => Ask(contenders[i], random.Next(365 * 86400))));
        times[i].Add(Stopwatch.GetElapsedTime(began).TotalMilliseconds / Instants);
    }

    _ = sums.Count == 1 ? 0 : throw new InvalidOperationException("The answers differ.");
}

double[] medians = Array.ConvertAll(times, each => each.Skip(1).Order().ElementAt(Turns / 2));
double best = Math.Min(medians[0], medians[1]);
Console.WriteLine($"| {args[0]} | {best:0.00} ms | {medians[2]:0.000} ms | {best / medians[2]:0.0}x |");

static long Ask(DbConnection connection, int second)
{
    using DbCommand command = connection.CreateCommand();
    command.CommandText = "select id, s, e from published where s <= @t and e > @t";
    DateTime t = new DateTime(2024, 1, 1, 0, 0, 0, DateTimeKind.Utc).AddSeconds(second);
    command.Parameters.Add(new NpgsqlParameter("t", t));
    using DbDataReader reader = command.ExecuteReader();
    long sum = 0;
    while (reader.Read())
    {
        sum += reader.GetInt32(0) + reader.GetDateTime(2).Second - reader.GetDateTime(1).Second;
    }

    return sum;
}

static void Execute(DbConnection connection, string sql)
{
    using DbCommand command = connection.CreateCommand();
    command.CommandText = sql;
    command.ExecuteNonQuery();
}
