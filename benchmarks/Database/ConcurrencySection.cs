using System.Data.Common;
using Dapper;
using Npgsql;

namespace TemporalSql.Benchmarks.Database;

/// <summary>
/// Clients that each insert a row, ask for the keys at an instant of that row, and ask at eight other instants. The new
/// rows follow the old ones in time, so every answer is known whatever the other clients have done.
/// </summary>
internal static class ConcurrencySection
{
    private const string Index = "crowd_ours_time";
    private const int Cycle = 10;

    // The year's instants, from which operations draw.
    private static readonly long[] Instants = Intervals.Windows(0, 400_000).Starts;

    public static async Task RunAsync(Bench bench)
    {
        Report.Progress("building the tables for many clients");
        await bench.Sql.ExecuteAsync($"""
            reset all;
            create table crowd_gist as table source; alter table crowd_gist add primary key (id);
            create table crowd_ours as table source; alter table crowd_ours add primary key (id);
            create index on crowd_gist using gist ({bench.Range}(s, e)) include (s, e, id);
            select temporalsql.track_changes(temporalsql.create_index('crowd_ours', 's', 'e'));
            """);
        await bench.Sql.ExecuteAsync("vacuum analyze crowd_gist, crowd_ours");
        bench.Touch("crowd_gist", "crowd_ours");

        await using (NpgsqlDataSource bare = NpgsqlDataSource.Create(bench.ConnectionString))
        await using (TemporalDataSource db =
            NpgsqlDataSource.Create(bench.ConnectionString).WithTemporalSql(options => options.Cache(Index)))
        {
            await db.WaitForCacheAsync(Index);
            NewRows rows = new(bench);
            foreach (string flush in new[] { "on", "off" })
            {
                foreach (int clients in new[] { 1, 4, 32 })
                {
                    await RunAsync(bench, bare, db, rows, clients, flush);
                }
            }

            if (db.GetCacheStatus(Index) is not { State: CacheState.Ready, Loads: 1 })
            {
                throw new InvalidOperationException($"The cache did not last: {db.GetCacheStatus(Index)}");
            }
        }

        await bench.Sql.ExecuteAsync($"select temporalsql.drop_index('{Index}'); drop table crowd_gist, crowd_ours");
    }

    /// <summary>Each client keeps a connection and its prepared statements, which is GiST at its best.</summary>
    private static async Task RunAsync(
        Bench bench, DbDataSource bare, TemporalDataSource db, NewRows rows, int clients, string flush)
    {
        Client[] Clients(DbDataSource source, string table, string condition) =>
            [.. Enumerable.Range(0, clients).Select(_ => new Client(bench, rows, source, table, condition))];
        Client[] gist = Clients(bare, "crowd_gist", $"{bench.Range}(s, e) @> $1");
        Client[] ours = Clients(db, "crowd_ours", "s <= $1 and e > $1");

        Team TeamOf(
            string name, Client[] members, bool async, string settings = "", Func<object, Task<long>>? ask = null) =>
            new(
                name,
                (client, operation) => members[client].RunAsync(operation, async, ask),
                Blocks: !async,
                () => Array.ForEach(members, one => one.Set($"set synchronous_commit = {flush}; {settings}")));

        async Task<long> TypedAsync(object at) => (at is long second
            ? await db.Index<long>(Index).At(second).KeysAsync<long>()
            : await db.Index<DateTime>(Index).At((DateTime)at).KeysAsync<long>()).Sum();

        string[] plans =
        [
            "set plan_cache_mode = force_custom_plan;",
            "set plan_cache_mode = force_generic_plan;" + Bench.IndexScansOnly,
        ];
        Dictionary<string, (double Rate, double Tail)> found = await Crowd.RunAsync(
            clients,
            Instants.Length,
            Cycle,
            [
                .. plans.Select(plan => TeamOf("gist", gist, async: false, plan)),
                .. plans.Select(plan => TeamOf("gist", gist, async: true, plan)),
                TeamOf("typed", ours, async: true, ask: TypedAsync),
                TeamOf("sql", ours, async: false),
                TeamOf("sql", ours, async: true),
            ]);
        Array.ForEach([.. gist, .. ours], client => client.Dispose());

        Report.Row(
            "Concurrency with 10% writes: operations a second, and the 99th percentile in ms",
            ("synchronous_commit", flush),
            ("Clients", $"{clients}"),
            ("GiST", Report.Number(found["gist"].Rate)),
            ("99th", Report.Milliseconds(found["gist"].Tail)),
            ("Strict, typed", Report.Number(found["typed"].Rate)),
            ("99th", Report.Milliseconds(found["typed"].Tail)),
            ("Ratio", Report.Times(found["typed"].Rate / found["gist"].Rate)),
            ("Strict, SQL", Report.Number(found["sql"].Rate)),
            ("99th", Report.Milliseconds(found["sql"].Tail)),
            ("Ratio", Report.Times(found["sql"].Rate / found["gist"].Rate)));
    }

    /// <summary>Hands out keys, each with nine minutes of its own.</summary>
    private sealed class NewRows(Bench bench)
    {
        private long _count;

        public (long Id, long Start) Next()
        {
            long number = Interlocked.Increment(ref _count);
            return (bench.Rows + number, Intervals.Year + number * Intervals.NineMinutes);
        }
    }

    private sealed class Client : IDisposable
    {
        private readonly Bench _bench;
        private readonly NewRows _rows;
        private readonly DbConnection _connection;
        private readonly DbCommand _insert;
        private readonly DbCommand _select;
        private (long Id, long Start) _last;

        public Client(Bench bench, NewRows rows, DbDataSource source, string table, string condition)
        {
            (_bench, _rows, _connection) = (bench, rows, source.OpenConnection());
            _insert = Prepared($"insert into {table} values ($1, $2, $3)", 0L, bench.Bound(0), bench.Bound(0));
            _select = Prepared($"select id from {table} where {condition}", bench.Bound(0));
        }

        public void Set(string settings) => _connection.Execute($"reset all; {settings}");

        /// <summary>A read is the client's own statement, unless another way to ask is given.</summary>
        public async ValueTask<long> RunAsync(int operation, bool async, Func<object, Task<long>>? ask)
        {
            if (operation % Cycle == 0)
            {
                _last = _rows.Next();
                _insert.Parameters[0].Value = _last.Id;
                _insert.Parameters[1].Value = _bench.Bound(_last.Start);
                _insert.Parameters[2].Value = _bench.Bound(_last.Start + Intervals.NineMinutes);
                return async ? await _insert.ExecuteNonQueryAsync() : _insert.ExecuteNonQuery();
            }

            bool followsWrite = operation % Cycle == 1;
            object at = _bench.Bound(followsWrite ? _last.Start : Instants[operation]);
            long digest = ask is null ? await SelectAsync(at, async) : await ask(at);
            return followsWrite ? digest - _last.Id : digest;
        }

        public void Dispose()
        {
            _insert.Dispose();
            _select.Dispose();
            _connection.Dispose();
        }

        private async ValueTask<long> SelectAsync(object at, bool async)
        {
            _select.Parameters[0].Value = at;
            using DbDataReader reader = async ? await _select.ExecuteReaderAsync() : _select.ExecuteReader();
            long digest = 0;
            while (async ? await reader.ReadAsync() : reader.Read())
            {
                digest += reader.GetInt64(0);
            }

            return digest;
        }

        private DbCommand Prepared(string text, params object[] values)
        {
            DbCommand command = _connection.CreateCommand();
            command.CommandText = text;
            command.Parameters.AddRange(Array.ConvertAll(values, value => new NpgsqlParameter { Value = value }));
            command.Prepare();
            return command;
        }
    }
}
