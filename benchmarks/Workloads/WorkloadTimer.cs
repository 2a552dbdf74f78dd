using Npgsql;
using TemporalSql.Benchmarks.Statements;

namespace TemporalSql.Benchmarks.Workloads;

/// <summary>Times one workload as written, by the expert and through the wrapper, in interleaved rounds.</summary>
internal sealed class WorkloadTimer(
    Workload workload, WorkloadOptions options, string indexedConnectionString, string expertConnectionString)
{
    // Each phase has a minimum and a maximum count, and between them ends on the wrapper's total time. The minimum
    // warm-up exceeds the five runs for which PostgreSQL plans a prepared statement individually.
    private const int MinWarmupRuns = 8, MaxWarmupRuns = 30, MinRounds = 7, MaxRounds = 200;
    private const double WarmupMilliseconds = 5000, MeasuredMilliseconds = 2000;

    // A client leaves the rounds once it has this many runs, has used MeasuredMilliseconds, and has taken this multiple
    // of the wrapper's time. Clients of similar speed therefore run the same parameter sets.
    private const int MinSlowClientRuns = 3, SlowClientFactor = 3;

    private NpgsqlParameter[][] _parameterSets = [];
    private long[] _expectedHashes = [];
    private string? _mismatch;

    public async Task<WorkloadResult> MeasureAsync(CancellationToken cancellation)
    {
        _parameterSets = await ReadParameterSetsAsync();
        await using AdoClient customPlan = CreateExpertClient("force_custom_plan");
        await using AdoClient genericPlan = CreateExpertClient("force_generic_plan");
        await using IStatementClient bare = CreateApplicationClient(useTemporalSql: false);
        _expectedHashes = Array.ConvertAll(_parameterSets, parameters => customPlan.Execute(parameters).ResultHash);

        // Compiles the provider's code and reads the table's pages, so that the first runs below do not depend on a
        // workload's position in the list.
        await using (IStatementClient discarded = CreateApplicationClient(useTemporalSql: true))
        {
            await discarded.ExplainAsync(_parameterSets[0]);
            bare.Execute(_parameterSets[^1]);
        }

        await using IStatementClient wrapped = CreateApplicationClient(useTemporalSql: true);
        TimedClient warmup = new("wrapper", wrapped), wrapper = new("wrapper", wrapped);
        TimedClient asWritten = new("as written", bare);
        TimedClient[] experts = [new("expert, custom plan", customPlan), new("expert, generic plan", genericPlan)];
        while (warmup.NeedsRuns(MinWarmupRuns, MaxWarmupRuns, WarmupMilliseconds))
        {
            ExecuteRun(warmup, warmup.Times.Count, cancellation);
        }

        Random random = new(1);
        TimedClient[] clients = [asWritten, wrapper, .. experts];
        for (int run = warmup.Times.Count; wrapper.NeedsRuns(MinRounds, MaxRounds, MeasuredMilliseconds); run++)
        {
            // A client that follows another on the same database finds its pages in the CPU caches.
            random.Shuffle(clients);
            double budget = Math.Max(MeasuredMilliseconds, SlowClientFactor * wrapper.Times.Sum());
            foreach (TimedClient client in clients.Where(each => each.NeedsRuns(MinSlowClientRuns, MaxRounds, budget)))
            {
                ExecuteRun(client, run, cancellation);
            }
        }

        return new(
            asWritten.Times.Median(),
            experts.Min(expert => expert.Times.Median()),
            wrapper.Times.Median(),
            [.. warmup.Times, .. wrapper.Times],
            await wrapped.ExplainAsync(_parameterSets[0]),
            _mismatch);
    }

    /// <summary>Shuffled with a fixed seed, so that a few consecutive runs are a fair sample.</summary>
    private async Task<NpgsqlParameter[][]> ReadParameterSetsAsync()
    {
        await using NpgsqlConnection connection = new($"{expertConnectionString};Pooling=false");
        await connection.OpenAsync();
        NpgsqlParameter[][] parameterSets = StatementCommands.ReadParameterSets(connection, workload.ParametersSql);
        new Random(1).Shuffle(parameterSets);
        return parameterSets.Length > 0
            ? parameterSets
            : throw new FormatException($"parameters.sql of {workload.Name} returned no rows. It needs one a run.");
    }

    private AdoClient CreateExpertClient(string planCacheMode) => new(
        NpgsqlDataSource.Create($"{expertConnectionString};Options=-c jit=off -c plan_cache_mode={planCacheMode}"),
        workload.ExpertSql,
        options.UseTransaction,
        prepare: true);

    private IStatementClient CreateApplicationClient(bool useTemporalSql)
    {
        NpgsqlDataSource source = NpgsqlDataSource.Create(indexedConnectionString);
        return options.UseEntityFramework
            ? new EntityFrameworkClient(source, workload.StatementSql, options.UseTransaction, useTemporalSql)
            : new AdoClient(
                useTemporalSql ? source.WithTemporalSql() : source, workload.StatementSql, options.UseTransaction);
    }

    private void ExecuteRun(TimedClient client, int run, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        int setIndex = run % _parameterSets.Length;
        (double milliseconds, long hash) = client.Client.Execute(_parameterSets[setIndex]);
        client.Times.Add(milliseconds);
        if (hash != _expectedHashes[setIndex])
        {
            IEnumerable<string> values = _parameterSets[setIndex].Select(each => $"{each.ParameterName}={each.Value}");
            _mismatch ??= $"run {run} ({client.Name}) differs from the expert's rows for {string.Join(", ", values)}";
        }
    }

    private sealed record TimedClient(string Name, IStatementClient Client)
    {
        public List<double> Times { get; } = [];

        public bool NeedsRuns(int minRuns, int maxRuns, double budgetMilliseconds) =>
            Times.Count < minRuns || (Times.Count < maxRuns && Times.Sum() < budgetMilliseconds);
    }
}
