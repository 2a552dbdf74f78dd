using System.Globalization;
using TemporalSql.LocalPostgres;

namespace TemporalSql.Soak;

internal static class Program
{
    private const string Usage = """
        Usage: dotnet run -c Release --project tests/Soak -- [OPTION N]...
          --operations  At least 1000; by default a million
          --writes      The percentage of them that are write statements, from 1 to 90; by default 10
          --rows        About how many the table holds, at least 100; by default 15000
          --faults      By default 18, which is twice round all the kinds
          --seed        By default 1
        """;

    private static async Task<int> Main(string[] arguments)
    {
        Dictionary<string, int> options = new()
        {
            ["--operations"] = 1_000_000,
            ["--writes"] = 10,
            ["--rows"] = 15_000,
            ["--faults"] = 18,
            ["--seed"] = 1,
        };
        foreach (string[] pair in arguments.Chunk(2))
        {
            if (!options.ContainsKey(pair[0])
                || !int.TryParse(pair.ElementAtOrDefault(1), CultureInfo.InvariantCulture, out int value)
                || (pair[0], value)
                    is ("--operations", < 1000) or ("--writes", < 1 or > 90) or ("--rows", < 100) or ("--faults", < 0))
            {
                Console.Error.WriteLine(Usage);
                return 2;
            }

            options[pair[0]] = value;
        }

        try
        {
            if (!await Application.RunOwnJobAsync())
            {
                // Three quarters of the four writers' slots are in use.
                Workload workload = new(options["--seed"], Slots: options["--rows"] / 3, HasStatements: true);
                using ExitOnSignal signals = new();
                await new Run(workload, options["--operations"], options["--writes"], options["--faults"]).ToEndAsync();
            }

            return 0;
        }
        catch (Exception error)
        {
            // Caught, so that the server and the other processes are removed on the way here.
            Console.Error.WriteLine(error is BrokenPromiseException ? $"FAILED: {error.Message}" : error);
            return 1;
        }
    }
}
