using Dapper;
using Npgsql;
using TemporalSql.Benchmarks.Database;
using TemporalSql.LocalPostgres;

namespace TemporalSql.Benchmarks.Papers.Tide;

/// <summary>
/// Section 5 of the TIDE paper: the pages that TIDE and SEB need, on a server with the paper's cache of 4 MB. SEB is a
/// B-tree on (column, end) that carries the start and the id, as TIDE's does.
/// </summary>
internal sealed class TidePaper(NpgsqlConnection sql, Shape shape, Intervals data)
{
    private const int Queries = 40;

    // Its Table 1. Each history is the longest row over the share that the paper gives for it.
    private static readonly Shape[] Shapes =
    [
        new("BIKE", 100_000_000, 221_746_000, 60, 984, 19_513_649),
        new("NFT", 28_000_000, 84_080_000, 1, 2_724_947, 83_743_716),
    ];

    private readonly PageMeter _meter = new(sql);
    private readonly SebColumns _columns = new(data.Starts);

    public static async Task RunAsync(Plan plan, CancellationToken cancellation)
    {
        // A page is written only when it leaves the cache, as in the paper.
        string[] settings =
        [
            "shared_buffers=4MB", "bgwriter_lru_maxpages=0", "checkpoint_timeout=1d", "max_wal_size=32GB",
            "autovacuum=off", "jit=off", "max_parallel_workers_per_gather=0",
        ];
        await using PostgresServer server = await PostgresServer.StartAsync(settings, cancellation);
        foreach (Shape shape in Shapes)
        {
            string connectionString = await server.CreateDatabaseAsync() + ";Command Timeout=0";
            await using TemporalDataSource db = NpgsqlDataSource.Create(connectionString).WithTemporalSql();
            await db.InstallAsync(cancellation);
            await using NpgsqlConnection sql = new(connectionString);
            await sql.OpenAsync(cancellation);
            Intervals data = shape.Generate(plan.Rows / 2);
            Array.Sort(data.Ends, data.Starts);
            TidePaper paper = new(sql, shape, data);
            paper.CompareInserts();
            paper.CompareQueries();
        }
    }

    /// <summary>TIDE fits its classes to a sample, so half the rows are there first and the rest count.</summary>
    private void CompareInserts()
    {
        int half = data.Count / 2;
        (long Read, long Written) Load(string table, string index)
        {
            sql.Execute($"create table {table} (id bigint primary key, s bigint, e bigint, col int)");
            Insert(table, 0..half);
            sql.Execute($"analyze {table}; {index}");
            return Insert(table, half..data.Count);
        }

        (long Read, long Written) bare = Load("counted", ""), tide = Load("tide", CreateIndex("tide", summary: false));
        (long Read, long Written) seb = Load("seb", "create index on seb (col, e) include (s, id)");
        string Each(long pages) => Report.Number(1000.0 * pages / (data.Count - half));
        Report.Row(
            "TIDE's paper: the index's pages for 1,000 inserts",
            ("Data", shape.Name),
            ("SEB's columns", $"{_columns.Of(long.MaxValue) + 1:N0}"),
            ("SEB read", Each(seb.Read - bare.Read)),
            ("SEB written", Each(seb.Written - bare.Written)),
            ("TIDE read", Each(tide.Read - bare.Read)),
            ("TIDE written", Each(tide.Written - bare.Written)),
            ("Ratio of the sums", Report.Times(
                (double)(seb.Read + seb.Written - bare.Read - bare.Written)
                / (tide.Read + tide.Written - bare.Read - bare.Written))));
    }

    private static string CreateIndex(string table, bool summary) =>
        $"select temporalsql.create_index('{table}', 's', 'e', layout => 'tide', bounds => '[]', "
            + $"count_summary => {summary})";

    private (long Read, long Written) Insert(string table, Range rows) => _meter.Write(
        $"insert into {table} select n + @first, s, e, col from unnest(@s, @e, @col) with ordinality r (s, e, col, n)",
        new
        {
            first = rows.Start.Value,
            s = data.Starts[rows],
            e = data.Ends[rows],
            col = Array.ConvertAll(data.Starts[rows], _columns.Of),
        });

    private void CompareQueries()
    {
        sql.Execute(CreateIndex("counted", summary: true));
        sql.Execute("vacuum analyze");
        const string Ids = Bench.Covered, Count = "count(*)";
        long brief = shape.Mean / 4, lasting = 3 * shape.Mean;
        Question[] questions =
        [
            new("instant", 0, Ids, "tide_time_overlapping({0}, {1})"),
            new("0.1% window", 0.001, Ids, "tide_time_overlapping({0}, {1})"),
            new("its brief rows", 0.001, Ids, $"tide_time_lasting({{0}}, {{1}}, null, {brief})", Longest: brief),
            new("its lasting rows", 0.001, Ids, $"tide_time_lasting({{0}}, {{1}}, {lasting}, null)", lasting),
            new("count of a 10% window", 0.1, Count, "tide_time_overlapping({0}, {1})"),
            new("the same, by the count summary", 0.1, Count, "counted_time_count({0}, {1}) c (n)", Ours: "n"),
        ];
        Array.ForEach(questions, Compare);
    }

    /// <summary>SEB keeps the better of a descent into each column and one pass over all their leaves.</summary>
    private void Compare(Question question)
    {
        long length = (long)(question.Share * shape.DomainFor(data.Count));
        Intervals windows = shape.Windows(data.Count, length, Queries);
        (long[] Answers, double Touched, double Read) Run(Func<long, long, string> statement)
        {
            _meter.Displace("tide");
            return _meter.Query([.. windows.Starts.Zip(windows.Ends, statement)]);
        }

        sql.Execute("reset all");
        (long[] answers, double touched, double read) = Run((from, to) =>
            $"select {question.Ours ?? question.Answer} from {string.Format(question.Source, from, to)}");
        sql.Execute(Bench.IndexScansOnly);
        (long[] Answers, double Touched, double Read)[] seb =
        [
            Run((from, to) => SebSql(question, from, to, descends: true)),
            Run((from, to) => SebSql(question, from, to, descends: false)),
        ];
        if (!seb.All(run => run.Answers.SequenceEqual(answers)))
        {
            throw new InvalidOperationException($"SEB and TIDE differ on {shape.Name}, for \"{question.Name}\".");
        }

        (double sebTouched, double sebRead) = (seb.Min(run => run.Touched), seb.Min(run => run.Read));
        Report.Row(
            "TIDE's paper: pages for a query",
            ("Data", shape.Name),
            ("Query", question.Name),
            ("SEB touched", Report.Number(sebTouched)),
            ("TIDE touched", Report.Number(touched)),
            ("Ratio touched", Report.Times(sebTouched / touched)),
            ("SEB read", Report.Number(sebRead)),
            ("TIDE read", Report.Number(read)),
            ("Ratio read", read > 0 ? Report.Times(sebRead / read) : ""));
    }

    /// <summary>A greatest length spares SEB the early columns and the late ends.</summary>
    private string SebSql(Question question, long from, long to, bool descends)
    {
        long longest = question.Longest ?? shape.Domain;
        (int first, int last) = (_columns.Of(from - longest), _columns.Of(to));
        string test = $"e between {from} and {to + longest} and s <= {to} "
            + $"and e - s between {question.Shortest} and {longest}";
        return descends
            ? $"select {question.Answer} from generate_series({first}, {last}) n, "
                + $"lateral (select id from seb where col = n and {test} offset 0) r"
            : $"select {question.Answer} from seb where col between {first} and {last} and {test}";
    }

    /// <summary>The source is TIDE's, with the window's ends as {0} and {1}.</summary>
    private sealed record Question(
        string Name,
        double Share,
        string Answer,
        string Source,
        long Shortest = 0,
        long? Longest = null,
        string? Ours = null);
}
