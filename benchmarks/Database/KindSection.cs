using System.Data.Common;
using System.Net;
using Dapper;
using Npgsql;

namespace TemporalSql.Benchmarks.Database;

/// <summary>The same rows as timestamps, as times of day and as addresses, asked for the same instants.</summary>
internal static class KindSection
{
    private const string Mark = "timestamptz";

    // Enough for the provider to have tried every route, the scan of the statement as written among them.
    private const int SettlingRuns = 300;

    // The year's seconds become steps of 2 ms, which fit in a day, of 128 IPv4 addresses, and of IPv6's /64s.
    private const long TimeStep = 2 * TimeSpan.TicksPerMillisecond, V4Step = 128;

    private static readonly Kind[] Kinds =
    [
        new(Mark, "timestamptz", second => Intervals.Origin.AddSeconds(second)),
        new("time", "time", second => new TimeOnly(second * TimeStep)),
        new("inet, IPv4", "inet", V4),
        new("inet, IPv6", "inet", V6),
        new("inet, IPv6 within one /64", "inet", second => V6(0, second)),
        new("inet, both families", "inet", second => second < Intervals.Year / 2 ? V4(second) : V6(second)),
    ];

    public static async Task RunAsync(Bench bench)
    {
        Intervals data = Intervals.Data(bench.Set, bench.Rows), instants = Intervals.Windows(0, 200_000);
        await using TemporalDataSource db = NpgsqlDataSource.Create(bench.ConnectionString).WithTemporalSql();
        await using TemporalConnection wrapped = (TemporalConnection)await db.OpenConnectionAsync();
        List<Contender> contenders = [];
        foreach ((int number, Kind kind) in Kinds.Index())
        {
            string table = $"kind{number}";
            Load(bench, table, kind, data);
            Contender Asking(string way, DbCommand command, string text)
            {
                NpgsqlParameter instant = new("t", kind.Bound(0));
                command.CommandText = text;
                command.Parameters.Add(instant);
                return new($"{kind.Name}, {way}", query =>
                {
                    instant.Value = kind.Bound(instants.Starts[query]);
                    return Digest(command);
                });
            }

            NpgsqlCommand call = bench.Sql.CreateCommand();
            TemporalCommand statement = (TemporalCommand)wrapped.CreateCommand();
            contenders.Add(Asking("function", call, $"select id from {table}_time_at(@t)"));
            contenders.Add(Asking("statement", statement, $"select id from {table} where s <= @t and e > @t"));
            await call.PrepareAsync();
            await statement.ExplainAsync();
            for (int query = 0; query < SettlingRuns; query++)
            {
                await contenders[^1].Run(query);
            }

            Report.Progress($"{kind.Name}: {await statement.ExplainAsync()}");
        }

        Dictionary<string, double> time = await Race.RunAsync(instants.Count, [.. contenders]);
        foreach (string name in Kinds.Select(kind => kind.Name))
        {
            string Against(string way) => Report.Times(time[$"{name}, {way}"] / time[$"{Mark}, {way}"]);
            Report.Row(
                "An instant on other types of bound, ms",
                ("Bounds", name),
                ("_at, prepared", Report.Milliseconds(time[$"{name}, function"])),
                ("Of timestamptz's time", Against("function")),
                ("Unchanged statement", Report.Milliseconds(time[$"{name}, statement"])),
                ("Of timestamptz's time", Against("statement")));
        }
    }

    private static void Load(Bench bench, string table, Kind kind, Intervals data)
    {
        Report.Progress($"building {kind.Name}");
        bench.Sql.Execute($"create table {table} (id bigint primary key, s {kind.Type}, e {kind.Type})");
        using (NpgsqlBinaryImporter copy = bench.Sql.BeginBinaryImport($"copy {table} from stdin (format binary)"))
        {
            for (int i = 0; i < data.Count; i++)
            {
                copy.WriteRow((long)i, kind.Bound(data.Starts[i]), kind.Bound(data.Ends[i]));
            }

            copy.Complete();
        }

        bench.Sql.Execute($"select temporalsql.create_index('{table}', 's', 'e')");
        bench.Sql.Execute($"vacuum analyze {table}");
        bench.Touch(table);
    }

    private static long Digest(DbCommand command)
    {
        using DbDataReader reader = command.ExecuteReader();
        long digest = 0;
        while (reader.Read())
        {
            digest += reader.GetInt64(0);
        }

        return digest;
    }

    private static IPAddress V4(long second) => new((uint)IPAddress.HostToNetworkOrder((int)(second * V4Step)));

    private static IPAddress V6(long second) => V6(second, 0);

    /// <summary>Within 2001:db8::/32.</summary>
    private static IPAddress V6(long network, long host) => new(
    [
        .. BitConverter.GetBytes(IPAddress.HostToNetworkOrder(0x20010db8L << 32 | network)),
        .. BitConverter.GetBytes(IPAddress.HostToNetworkOrder(host)),
    ]);

    private sealed record Kind(string Name, string Type, Func<long, object> Bound);
}
