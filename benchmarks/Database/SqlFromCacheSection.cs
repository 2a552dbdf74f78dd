using System.Data.Common;
using Dapper;
using Npgsql;

namespace TemporalSql.Benchmarks.Database;

/// <summary>Top-10 and a range of values from a Bounded cache, asked in SQL and through the typed API.</summary>
internal static class SqlFromCacheSection
{
    private const string Index = "ranked_time";

    public static async Task RunAsync(Bench bench)
    {
        await bench.Sql.ExecuteAsync($"""
            reset all;
            create table ranked as select id, s, e, {Bench.RankedColumns} from source;
            alter table ranked add primary key (id);
            select temporalsql.track_changes(temporalsql.create_index(
                'ranked', 's', 'e', value_column => 'v', type_column => 'kind', weight_column => 'w'));
            """);
        await using TemporalDataSource db = NpgsqlDataSource.Create(bench.ConnectionString).WithTemporalSql(
            options => options.Cache(Index, Freshness.Bounded(TimeSpan.FromSeconds(10))).MemoryBudget = long.MaxValue);
        await db.WaitForCacheAsync(Index);
        await using DbConnection connection = await db.OpenConnectionAsync();
        await (bench.Type == "bigint"
            ? RunAsync(bench, connection, db.Index<long>(Index))
            : RunAsync(bench, connection, db.Index<DateTime>(Index)));
    }

    private static async Task RunAsync<T>(Bench bench, DbConnection connection, TemporalIndex<T> index)
        where T : struct, IComparable<T>
    {
        Intervals windows = Intervals.Windows(0.001, 50_000);
        (object From, object To) Window(int i) => (bench.Bound(windows.Starts[i]), bench.Bound(windows.Ends[i]));
        TemporalQuery<T> Overlapping(int i) => index.Overlapping((T)Window(i).From, (T)Window(i).To);

        const string Select = "select id from ranked where s < @to and e > @from";
        (string Name, string Sql, Func<int, ValueTask<long>> Typed)[] shapes =
        [
            ("Top 10 of a type", $"{Select} and kind = 3 order by w desc, id limit 10",
                async i => (await Overlapping(i).OfType(3).TopAsync<long>(10)).Sum()),
            ("A range of values", $"{Select} and v between 0 and 1000",
                async i => (await Overlapping(i).WithValue(0, 1000).KeysAsync<long>()).Sum()),
        ];

        foreach ((string name, string sql, Func<int, ValueTask<long>> typed) in shapes)
        {
            await using TemporalCommand command = (TemporalCommand)connection.CreateCommand();
            command.CommandText = sql;
            command.Parameters.AddRange(new NpgsqlParameter[] { new("from", Window(0).From), new("to", Window(0).To) });
            Report.Progress($"{await command.ExplainAsync()}");

            long InSql(int i)
            {
                (command.Parameters[0].Value, command.Parameters[1].Value) = Window(i);
                using DbDataReader reader = command.ExecuteReader();
                long sum = 0;
                while (reader.Read())
                {
                    sum += reader.GetInt64(0);
                }

                return sum;
            }

            Dictionary<string, double> time = await Race.RunAsync(
                windows.Count, new Contender("typed", typed), new Contender("sql", InSql));
            Report.Row(
                "From a Bounded cache, µs",
                ("Data", bench.Set),
                ("Query", name),
                ("Typed API", Report.Number(time["typed"])),
                ("SQL", Report.Number(time["sql"])),
                ("Times as long", Report.Times(time["sql"] / time["typed"])));
        }
    }
}
