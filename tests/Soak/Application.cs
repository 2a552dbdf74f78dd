using System.Diagnostics;
using System.Globalization;
using System.Reflection;
using System.Text.Json;

namespace TemporalSql.Soak;

/// <summary>A process of its own that writes, or that caches and checks. Disposing it kills it.</summary>
public sealed class Application : IAsyncDisposable
{
    private const string Variable = "TEMPORALSQL_SOAK_JOB";

    private readonly Process _process;

    private Application(Job job)
    {
        Assembly soak = typeof(Application).Assembly;
        string folder = soak == Assembly.GetEntryAssembly()
            ? AppContext.BaseDirectory
            : soak.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "Folder").Value!;

        // The job holds a password, which arguments would show to other users.
        _process = Process.Start(new ProcessStartInfo(
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            [Path.Combine(folder, "TemporalSql.Soak.dll")])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { [Variable] = JsonSerializer.Serialize(job) },
        })!;
        Finished = FinishAsync(job.Queries > 0 ? "caching" : "writing");
    }

    /// <summary>Its samples. It fails with what the process said, unless that did all its work.</summary>
    public Task<Sample[]> Finished { get; }

    /// <summary>Null before the first sample.</summary>
    public Sample? Latest { get; private set; }

    /// <summary>Runs the four writers until they have made so many statements in all.</summary>
    public static Application Writing(Workload workload, string connectionString, long statements) =>
        new(new Job(workload, connectionString, statements, 0, 0));

    /// <summary>Checks so many answers, spread over the writers' statements.</summary>
    public static Application Caching(
        Workload workload, string connectionString, long statements, long queries, int stream) =>
        new(new Job(workload, connectionString, statements, queries, stream));

    public async ValueTask DisposeAsync()
    {
        _process.Kill();
        await ((Task)Finished).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _process.Dispose();
    }

    /// <summary>Does the job that this process was started for; false if it has none.</summary>
    internal static async Task<bool> RunOwnJobAsync()
    {
        if (Environment.GetEnvironmentVariable(Variable) is not { } text)
        {
            return false;
        }

        // Standard input closes when the parent dies.
        new Thread(() => Environment.Exit(Console.In.Read())) { IsBackground = true }.Start();
        await JsonSerializer.Deserialize<Job>(text)!.RunAsync();
        return true;
    }

    private async Task<Sample[]> FinishAsync(string role)
    {
        Task<string> complaint = _process.StandardError.ReadToEndAsync();
        List<Sample> samples = [];
        while (await _process.StandardOutput.ReadLineAsync() is { } line)
        {
            samples.Add(Latest = JsonSerializer.Deserialize<Sample>(line)!);
        }

        await _process.WaitForExitAsync();
        string said = await complaint;
        BrokenPromiseException.Unless(
            _process.ExitCode == 0,
            string.Create(
                CultureInfo.InvariantCulture, $"A {role} process ended with code {_process.ExitCode}: {said}"));
        return [.. samples];
    }
}
