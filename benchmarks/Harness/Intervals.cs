namespace TemporalSql.Benchmarks.Harness;

/// <summary>A data set or a list of windows, over a year of seconds.</summary>
internal sealed record Intervals(long[] Starts, long[] Ends)
{
    public const long Year = 365 * 86400;

    public const long Day = 86400;

    /// <summary>A start or an end that a table holds as NULL.</summary>
    public const long Open = long.MinValue;

    /// <summary>The median duration of the short set.</summary>
    public const long NineMinutes = 540;

    /// <summary>The time that second 0 stands for.</summary>
    public static readonly DateTime Origin = new(2024, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    public int Count => Starts.Length;

    /// <summary>
    /// Short: log-normal durations with a median of 9 minutes, and 0.05% up to 23 days. Long: exponential, mean 7% of
    /// the year. In end order.
    /// </summary>
    public static Intervals Data(string set, int rows, int seed = 1)
    {
        Random random = new(seed);
        Intervals data = new(new long[rows], new long[rows]);
        for (int i = 0; i < rows; i++)
        {
            double duration = set == "long" ? -0.07 * Year * Math.Log(1 - random.NextDouble())
                : random.NextDouble() < 0.0005 ? random.NextDouble() * 23 * Day
                : NineMinutes * LogNormal(random, sigma: 0.8);

            // At least a second: a range type would call an empty row no match, where the predicate may not.
            long length = Math.Clamp((long)duration, 1, Year - 1);
            data.Starts[i] = random.NextInt64(Year - length);
            data.Ends[i] = data.Starts[i] + length;
        }

        Array.Sort(data.Ends, data.Starts);
        return data;
    }

    /// <summary>Uniformly placed windows that each cover a share of the year; 0 gives instants.</summary>
    public static Intervals Windows(double share, int count, int seed = 2)
    {
        Random random = new(seed);
        long length = (long)(share * Year);
        long[] starts = [.. Enumerable.Range(0, count).Select(_ => random.NextInt64(Year - length))];
        return new(starts, [.. starts.Select(start => start + length)]);
    }

    public static string Describe(double share) => share == 0 ? "instant" : $"{share * 100:0.###}% window";

    public static Intervals Read(FileInfo file, bool windows = false)
    {
        List<long> starts = [], ends = [];
        int number = 0, blank = 0;
        foreach (string line in File.ReadLines(file.FullName))
        {
            number++;
            string[] fields = line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            if (fields.Length == 0)
            {
                blank = blank == 0 ? number : blank;
                continue;
            }

            // A row's id is its line number, so a blank line is harmless only at the end.
            FormatException Bad(string cause) => new($"In {file.Name}, {cause}.");
            if (blank > 0)
            {
                throw Bad($"line {blank} is blank. Remove it");
            }

            if (fields.Length != 2
                || !long.TryParse(fields[0], out long start)
                || !long.TryParse(fields[1], out long end))
            {
                throw Bad($"line {number} is \"{line}\". Write two integers, as in \"10 25\"");
            }

            if (windows && start > end)
            {
                throw Bad($"line {number} is the backward window \"{line}\". Put the earlier bound first");
            }

            starts.Add(start);
            ends.Add(end);
        }

        return new([.. starts], [.. ends]);
    }

    public void Write(string path) => File.WriteAllLines(path, Starts.Zip(Ends, (start, end) => $"{start} {end}"));

    /// <summary>With a median of 1, by Box and Muller's method.</summary>
    private static double LogNormal(Random random, double sigma)
    {
        double radius = Math.Sqrt(-2 * Math.Log(1 - random.NextDouble()));
        return Math.Exp(sigma * radius * Math.Cos(2 * Math.PI * random.NextDouble()));
    }
}
