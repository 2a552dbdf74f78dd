using Dapper;
using Npgsql;
using TemporalSql;
using TemporalSql.LocalPostgres;

namespace Quickstart;

/// <summary>Indexes a table, times some queries on it, and then removes whatever it added to the database.</summary>
internal sealed class Demo(NpgsqlConnection sql, string connectionString, Target target, CancellationToken cancellation)
{
    private readonly string _index = Names.Unique("quickstart_");
    private readonly Stack<Func<Task>> _undo = [];

    public static async Task<int> RunAsync(
        string connectionString, string table, string start, string end, Example[] more, CancellationToken cancellation)
    {
        connectionString = new NpgsqlConnectionStringBuilder(connectionString) { CommandTimeout = 0 }.ConnectionString;
        await using NpgsqlConnection sql = new(connectionString);
        await sql.OpenAsync(cancellation);
        Demo demo = new(sql, connectionString, await Target.FindAsync(sql, table, start, end), cancellation);
        try
        {
            await demo.IndexAsync();
            bool equal = await demo.CompareAsync(more);
            Console.WriteLine(equal ? "\nThe answers are equal." : "\nThe answers differ. Was the table written to?");
            return equal ? 0 : 1;
        }
        finally
        {
            await demo.UndoAsync();
        }
    }

    private async Task IndexAsync()
    {
        await InstallAsync();
        Console.WriteLine($"Building the temporal index on {target.Table}; writes to it wait meanwhile");
        _undo.Push(() => sql.ExecuteAsync(
            "select temporalsql.drop_index(name) from temporalsql.indexes where name = @_index", new { _index }));
        await RunAsync(
            "select temporalsql.create_index(@table::regclass, @start, @end, name => @_index)",
            new { table = target.Table, start = target.StartName, end = target.EndName, _index });

        Console.WriteLine("Building plain B-trees on (start, end) and (end, start)");
        _undo.Push(() => sql.ExecuteAsync(
            $"drop index if exists {target.Schema}.{_index}_a, {target.Schema}.{_index}_b"));
        await RunAsync($"create index {_index}_a on {target.Table} ({target.Start}, {target.End})");
        await RunAsync($"create index {_index}_b on {target.Table} ({target.End}, {target.Start})");
    }

    /// <summary>Returns whether all the answers were equal.</summary>
    private async Task<bool> CompareAsync(Example[] more)
    {
        Comparison comparison = new(await target.InstantsAsync(sql), cancellation);
        Contender[] inDatabase =
            [.. Contender.Baselines(connectionString), Contender.Wrapped("TemporalSql index", connectionString)];
        Array.ForEach(inDatabase, contender => _undo.Push(() => contender.DisposeAsync().AsTask()));
        Contender[] all = [.. inDatabase, .. await CacheAsync()];

        Console.WriteLine($"The queries are unchanged. \"{Contender.Baseline}\" is the bare driver on its best plan.");
        string asOf = $"select count(*) from {target.Table} where {target.HoldsAt("@t")}";
        bool equal = await comparison.RunAsync(Example.InSql("Rows that hold at an instant", asOf), all);
        foreach (Example example in more)
        {
            equal &= await comparison.RunAsync(example, inDatabase);
        }

        return equal;
    }

    private async Task InstallAsync()
    {
        if (await sql.QuerySingleAsync<bool>("select to_regclass('temporalsql.indexes') is null"))
        {
            await WithDataSourceAsync(db => db.InstallAsync(CancellationToken.None));
            _undo.Push(async () =>
            {
                // Someone may have made an index of their own since.
                if (await sql.QuerySingleAsync<bool>("select not exists (table temporalsql.indexes)"))
                {
                    await WithDataSourceAsync(db => db.UninstallAsync(CancellationToken.None));
                }
            });
        }
    }

    /// <summary>A contender with a loaded cache; none if the table cannot be cached.</summary>
    private async Task<Contender[]> CacheAsync()
    {
        try
        {
            await RunAsync("select temporalsql.track_changes(@_index)", new { _index });
        }
        catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.ObjectNotInPrerequisiteState)
        {
            Console.WriteLine($"No cache: {error.MessageText}");
            return [];
        }

        Console.WriteLine("Loading a cache whose answers may be a second old");
        Freshness freshness = Freshness.Bounded(TimeSpan.FromSeconds(1));
        Contender cached =
            Contender.Wrapped("TemporalSql cache", connectionString, options => options.Cache(_index, freshness));
        _undo.Push(() => cached.DisposeAsync().AsTask());
        await cached.Wrapper!.WaitForCacheAsync(_index, cancellation);
        return [cached];
    }

    private async Task UndoAsync()
    {
        while (_undo.TryPop(out Func<Task>? undo))
        {
            await undo();
        }
    }

    private async Task WithDataSourceAsync(Func<TemporalDataSource, Task> work)
    {
        await using TemporalDataSource db = NpgsqlDataSource.Create(connectionString).WithTemporalSql();
        await work(db);
    }

    private Task<int> RunAsync(string statement, object? parameters = null) =>
        sql.ExecuteAsync(new CommandDefinition(statement, parameters, cancellationToken: cancellation));
}
