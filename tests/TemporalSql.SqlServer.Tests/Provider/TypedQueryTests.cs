using Microsoft.Data.SqlClient;
using TemporalSql.Core;
using TemporalSql.Provider.Caching;
using TemporalSql.Provider.Planning;
using TemporalSql.Provider.Typed;
using TemporalSql.Relational.Catalog;
using TemporalSql.SqlServer.Rewriting;

namespace TemporalSql.SqlServer.Tests.Provider;

/// <summary>A typed call gives the oracle's answer, both as the SQL that is sent and from the cache.</summary>
public sealed class TypedQueryTests
{
    [Fact]
    public void Datetime2_KeepsEveryTick() => Check<DateTime>(new("datetime2", "tide"));

    [Fact]
    public void Datetime() => Check<DateTime>(new("datetime", "tide"));

    [Fact]
    public void Datetimeoffset() => Check<DateTimeOffset>(new("datetimeoffset", "tide", Closed: true));

    [Fact]
    public void Date_HasNoInfinities() => Check<DateOnly>(new("date", "tide", Closed: true));

    [Fact]
    public void Bigint() => Check<long>(new("bigint", "ritree"));

    [Fact]
    public void Bind_OnDatetime_RoundsAsTheDriverDoes()
    {
        IndexDefinition index = new Design("datetime", "tide").Definition;
        long? From(DateTime time) =>
            new TypedRequest<DateTime>(TimePredicate.At, time, time, null).Bind(index, QueryOutput.Count).From;

        Assert.Equal(new DateTime(1998, 1, 2).Ticks, From(new DateTime(1998, 1, 1, 23, 59, 59, 999)));
        Assert.Equal(new DateTime(1998, 1, 1, 23, 59, 59, 997).Ticks, From(new DateTime(1998, 1, 1, 23, 59, 59, 995)));
        Assert.Equal(new DateTime(9999, 12, 31, 23, 59, 59, 997).Ticks, From(DateTime.MaxValue));
        Assert.Contains(
            "1753", Assert.Throws<ArgumentException>(() => From(DateTime.MinValue)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void EveryOutput_Binds()
    {
        Design design = new("datetimeoffset", "tide");
        TypedRequest<DateTimeOffset> plain =
            new(TimePredicate.Overlapping, DateTimeOffset.UnixEpoch, null, null) { K = 3 };
        TypedRequest<DateTimeOffset>[] requests =
        [
            plain,
            plain with { Predicate = TimePredicate.At },
            plain with
            {
                Predicate = TimePredicate.Related,
                Partition = [1],
                Type = 1,
                Value = (1, 2),
                Shared = new(TimeSpan.FromHours(1)),
            },
        ];

        IEnumerable<TemporalQuery> queries = requests.SelectMany(
            request => Enum.GetValues<QueryOutput>().Select(output => request.Bind(design.Definition, output)));
        IEnumerable<string> procedures = queries.Select((query, i) =>
        {
            using SqlCommand command = new();
            new TypedQueryBuilder(command, design.Definition).Write(query);
            IEnumerable<string> declared = command.Parameters.Cast<SqlParameter>()
                .Select(parameter => $"{parameter.ParameterName} {parameter.SqlDbType}");
            return $"create procedure p{i} {string.Join(", ", declared)} as {command.CommandText}";
        });

        Model.Binds(design.Definitions.Concat(procedures));
    }

    private static void Check<T>(Design design)
        where T : struct
    {
        Seeded seeded = new();
        Row[] rows = design.Rows(seeded, 30);
        (Evaluator evaluator, TableView view, Axis axis) = (design.Build(rows), Held.View(design, rows), design.Axis);
        CachePath memory = new(null!);
        Length Steps(int steps) => new(axis.Type == "bigint"
            ? (object)(long)steps
            : TimeSpan.FromTicks(steps * axis.Step * (axis.Type == "date" ? TimeSpan.TicksPerDay : 1)));

        int turn = 0;
        foreach ((long? from, long? to) in seeded.Many(axis.Span, 14).Where(span => !(span.From > span.To)))
        {
            void Expect(IEnumerable<Row> matching, TypedRequest<T> request)
            {
                long[] ids = [.. matching.Select(row => (long)row.Id)];
                (QueryOutput, long[])[] answers =
                [
                    (QueryOutput.Keys, ids),
                    (QueryOutput.Top, [.. Oracle.Top(matching, 3).Select(id => (long)id)]),
                    (QueryOutput.Count, [ids.Length]),
                    (QueryOutput.Any, [Math.Min(1, ids.Length)]),
                ];
                foreach ((QueryOutput output, long[] expected) in answers)
                {
                    TemporalQuery query =
                        (request with { K = output == QueryOutput.Top ? 3 : 0 }).Bind(view.Store.Index, output);
                    using SqlCommand command = new();
                    new TypedQueryBuilder(command, view.Store.Index).Write(query);
                    IEnumerable<long> sent = evaluator.Select(command.CommandText, command).Rows
                        .Select(row => (long)((Number)row[0]!).Value);
                    Assert.Equal(expected, output == QueryOutput.Top ? sent : sent.Order());
                    if (output is QueryOutput.Keys or QueryOutput.Top && !query.TouchesExtremes)
                    {
                        using RowList found =
                            output == QueryOutput.Top ? memory.Top(view, query) : memory.Search(view, query);
                        IEnumerable<long> held = found.Span.ToArray().Select(row => (long)rows[row].Id);
                        Assert.Equal(expected, output == QueryOutput.Top ? held : held.Order());
                    }
                }
            }

            Row[] Of(int[] ids) => [.. rows.IntersectBy(ids, row => row.Id)];
            Row[] overlapping = Of(Oracle.Overlapping(rows, from, to, design.Closed));
            TypedRequest<T> window = new(TimePredicate.Overlapping, (T?)axis.Clr(from), (T?)axis.Clr(to), null);
            AllenRelation relation = (AllenRelation)(turn++ % 13);
            bool Open(Row row) => row.Start is null || row.End is null;
            bool Lasts(Row row) => !Open(row) && row.E - row.S >= 2 * axis.Step && row.E - row.S <= 30 * axis.Step;
            Int128 far = Int128.One << 90;
            Int128 Shared(Row row) =>
                Int128.Min(row.End ?? far, to ?? far) - Int128.Max(row.Start ?? -far, from ?? -far);

            Expect(overlapping, window);
            Expect(overlapping.Where(row => row.Kind == 1), window with { Type = 1 });
            Expect(
                overlapping.Where(row => row is { Room: 1, Value: >= 2 and <= 7 }),
                window with { Partition = [1], Value = (2, 7) });
            Expect(overlapping.Where(Lasts), window with { Duration = (Steps(2), Steps(30)) });
            Expect(overlapping.Where(row => Shared(row) >= 3 * axis.Step), window with { Shared = Steps(3) });
            Expect(
                Of(Oracle.Related(rows, relation, from, to)),
                window with { Predicate = TimePredicate.Related, Relation = relation });
            if (from is long instant)
            {
                Expect(
                    Of(Oracle.At(rows, instant, design.Closed)),
                    window with { Predicate = TimePredicate.At, To = window.From });
            }
        }
    }
}
