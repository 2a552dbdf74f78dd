using Dapper;
using Npgsql;

namespace TemporalSql.Soak;

/// <summary>Causes each kind of fault in turn, spread evenly over the writers' statements.</summary>
internal sealed class Saboteur(Servers servers, int seed)
{
    /// <summary>Its row in <see cref="Pace"/>, with which it keeps the writers from finishing before it.</summary>
    public const int Stream = -1;

    private static readonly string[] Migrations =
    [
        "alter table bookings add note integer default 1; alter table bookings alter note type bigint; "
            + "alter table bookings drop note",
        "vacuum full bookings",
        "create index by_weight on bookings (weight); cluster bookings using by_weight; drop index by_weight",
        "drop view weighed; "
            + "create view weighed as select e as until, s as since, id from bookings where weight >= 0",
        "reindex table bookings",
        "alter table bookings rename to renamed; alter table renamed rename to bookings; analyze bookings",
    ];

    private readonly Random _random = new(seed);
    private readonly List<string> _caused = [];

    /// <summary>How many of each kind there have been. Not to be read while they are being caused.</summary>
    public string Summary => string.Join(", ", _caused.CountBy(name => name).Select(n => $"{n.Key}: {n.Value}"));

    private (string Name, Func<int, Task> Cause)[] Kinds =>
    [
        ("sessions killed", _ => RunAsync("""
            select pg_terminate_backend(pid) from pg_stat_activity
            where backend_type = 'client backend' and pid <> pg_backend_pid() and random() < 0.7
            """)),
        ("DDL", round => RunAsync(Migrations[2 * round % Migrations.Length])),
        ("connections cut", _ => servers.Relay.CutAllAsync()),
        ("rebuild", round => RunAsync(Rebuild(Workload.Index, round))),
        ("failover", round => servers.FailOverAsync(TimeSpan.FromSeconds(round % 2 == 0 ? 1 : 0))),
        ("DDL", round => RunAsync(Migrations[(2 * round + 1) % Migrations.Length])),
        ("tracking renewed", _ => RunAsync($"""
            do $$ begin
                lock table bookings;
                perform temporalsql.untrack_changes('{Workload.Index}');
                perform temporalsql.track_changes('{Workload.Index}', '{Limits.Retention}');
            end $$
            """)),
        ("rebuild", round => RunAsync(Rebuild(Workload.DatedIndex, round))),
        ("server killed", _ => CrashAsync()),
    ];

    public async Task RunAsync(int faults, long statements)
    {
        for (int fault = 0; fault < faults; fault++)
        {
            await using (NpgsqlConnection connection = await servers.ConnectAsync())
            {
                await Pace.AllowAsync(connection, Stream, statements * (fault + 2) / (faults + 2));
                while (await Pace.CheckedAsync(connection) < statements * (fault + 1) / (faults + 2))
                {
                    await Task.Delay(_random.Next(400));
                }
            }

            (string name, Func<int, Task> cause) = Kinds[fault % Kinds.Length];
            Console.WriteLine($"Fault {fault + 1} of {faults}: {name}");
            await cause(fault / Kinds.Length);
            _caused.Add(name);
        }

        await using NpgsqlConnection last = await servers.ConnectAsync();
        await Pace.AllowAsync(last, Stream, long.MaxValue);
    }

    private static string Rebuild(string index, int round) =>
        $"select temporalsql.rebuild('{index}', '{(round % 2 == 0 ? "ritree" : "tide")}')";

    private async Task CrashAsync()
    {
        await servers.Primary.KillAsync();
        await servers.Primary.RestartAsync();
    }

    private async Task RunAsync(string sql)
    {
        await using NpgsqlConnection connection = await servers.ConnectAsync();
        for (int attempt = 1; ; attempt++)
        {
            try
            {
                await connection.ExecuteAsync(sql);
                return;
            }
            catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.DeadlockDetected && attempt < 20)
            {
                Console.WriteLine($"Deadlock: {sql}: {error.Where}");
                _caused.Add("deadlock lost");
            }
        }
    }
}
