using System.Data;
using Microsoft.Data.SqlClient;
using TemporalSql.Provider.Caching;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Types;
using TemporalSql.SqlServer.Catalog;
using TemporalSql.SqlServer.Driver;

namespace TemporalSql.SqlServer.Tests.Provider;

/// <summary>A statement's answer is the same as written, rewritten and from memory.</summary>
public sealed class AnswerTests
{
    private static readonly DateTime Midnight = new(2026, 3, 2);

    [Theory]
    [InlineData("datetime2", "tide")]
    [InlineData("datetimeoffset", "tide")]
    [InlineData("datetime", "tide")]
    [InlineData("date", "ritree")]
    [InlineData("int", "tide")]
    [InlineData("bigint", "ritree")]
    public void ThreeRoutes_Agree(string type, string layout)
    {
        (Design design, Seeded seeded) = (new(type, layout, Closed: type is "datetimeoffset"), new());
        Row[] rows = design.Rows(seeded, 20);
        (Evaluator evaluator, TableView view) = (design.Build(rows), Held.View(design, rows));
        string[] texts =
        [
            "select ID from Bookings where s < @to and e > @from order by id",
            "select b.id from bookings b where (b.s is null or b.s <= @to) and coalesce(b.e, @to) >= @from "
                + "and b.room = 1 order by b.price desc, b.id",
            "select top (4) id from bookings where @from between s and e and kind not in (1, 5) "
                + "order by weight, id desc",
            "select count(*) from bookings where s <= @to and (e is null or e >= @from)",
        ];

        int fromMemory = 0;
        foreach ((long? from, long? to) in seeded.Many(design.Axis.Span, 6))
        {
            using SqlCommand command = new()
            {
                Parameters = { design.Axis.Parameter("from", from), design.Axis.Parameter("@to", to) },
            };
            foreach (string text in texts)
            {
                Statement statement = new(design, text, view.Store.Index);
                int[] expected = Ids(evaluator.Select(text.ToLowerInvariant(), command));
                Assert.Equal(expected, Ids(evaluator.Select(statement.Rewritten.ToLowerInvariant(), command)));
                if (statement.FromMemory(view, command) is { } held)
                {
                    Assert.Equal(expected, held.Cast<int>());
                    fromMemory++;
                }
            }
        }

        Assert.InRange(fromMemory, 8, 24);
    }

    [Theory]
    [InlineData("as of @from", false)]
    [InlineData("from @from to @to", false)]
    [InlineData("between @from and @to", true)]
    public void SystemTime_Rewritten_HasTheDocumentedMeaning(string clause, bool includesTo)
    {
        (Design design, Seeded seeded) = (new("datetime2", "tide", Shape: Shape.Versioned), new());
        Row[] rows = design.Rows(seeded, 30);
        Evaluator evaluator = design.Build(rows);
        string sql = $"select id from bookings for system_time {clause} order by bookings.id";
        string rewritten = new Statement(design, sql).Rewritten;

        foreach (Row window in rows.Where(row => row.Id % 2 == 0))
        {
            (long from, long to) = (window.Start!.Value, window.End!.Value);
            int[] expected = clause[0] == 'a'
                ? Oracle.At(design.Visible(rows), from, closed: false)
                : Oracle.Ids(design.Visible(rows), row => row.E > from && (includesTo ? row.S <= to : row.S < to));
            Relation answer = evaluator.Select(rewritten, ("@from", new DateTime(from)), ("@to", new DateTime(to)));
            Assert.Equal(expected, Ids(answer));
        }
    }

    /// <summary>Dapper sends a DateTime as datetime, so 23:59:59.999 reaches the server as midnight.</summary>
    [Theory]
    [InlineData("datetime2")]
    [InlineData("datetime")]
    public void DapperDateTime_JustBeforeMidnight_IsMidnightInMemoryToo(string type)
    {
        Design design = new(type, "tide");
        Row[] rows =
            [new(1, Midnight.AddHours(-1).Ticks, Midnight.Ticks), new(2, Midnight.Ticks, Midnight.AddHours(1).Ticks)];
        const string Text = "select id from bookings where s <= @to and e > @from";
        DateTime justBefore = Midnight.AddMilliseconds(-1);
        using SqlCommand command = Statement.ByDapper(new { from = justBefore, to = justBefore });
        Statement statement = new(design, Text);

        Assert.Equal(SqlDbType.DateTime, command.Parameters[0].SqlDbType);
        Assert.Equal([2], statement.FromMemory(Held.View(design, rows), command)!.Cast<int>());
        Assert.Equal([2], Ids(design.Build(rows).Select(statement.Rewritten, command)));
    }

    [Theory]
    [InlineData("datetime2", SqlDbType.DateTime, 30_000, 0, false)]
    [InlineData("datetime2", SqlDbType.DateTime, 100_000, 0, true)]
    [InlineData("datetime", SqlDbType.DateTime, 30_000, 0, true)]
    [InlineData("datetime", SqlDbType.DateTime2, 30_000, 0, false)]
    [InlineData("datetime2", SqlDbType.DateTime2, 1, 0, true)]
    [InlineData("datetime2", SqlDbType.DateTime2, 1, 3, false)]
    [InlineData("date", SqlDbType.DateTime, 0, 0, true)]
    [InlineData("date", SqlDbType.DateTime, 100_000, 0, false)]
    [InlineData("datetimeoffset", SqlDbType.DateTime2, 0, 0, false)]
    public void Memory_Answers_OnlyWhereNoRoundingIsInDoubt(
        string column, SqlDbType sent, int ticks, byte scale, bool answers)
    {
        Design design = new(column, "tide");
        SqlParameter instant = new("t", sent) { Value = Midnight.AddTicks(ticks), Scale = scale };
        using SqlCommand command = new() { Parameters = { instant } };
        Statement statement = new(design, "select id from bookings where s <= @t and e > @t");

        Assert.Equal(answers, statement.FromMemory(Held.View(design, []), command) is not null);
    }

    [Theory]
    [InlineData("datetime2", typeof(DateTime))]
    [InlineData("datetime", typeof(DateTime))]
    [InlineData("date", typeof(DateTime))]
    [InlineData("datetimeoffset", typeof(DateTimeOffset))]
    public void Memory_ReturnsBounds_UnlessItLostTheirOffset(string type, Type returned)
    {
        Design design = new(type, "tide");
        using SqlCommand command = new() { Parameters = { design.Axis.Parameter("t", design.Axis.Present) } };
        TableView view = Held.View(design, [new(1, design.Axis.Present, design.Axis.Most)]);
        Statement statement = new(design, "select s from bookings where s <= @t and e > @t");

        object[]? starts = statement.FromMemory(view, command, returned);

        Assert.Equal(type == "datetimeoffset" ? null : [new DateTime(2026, 3, 1)], starts);
    }

    [Theory]
    [InlineData("20260302", "datetime", true)]
    [InlineData("2026-03-02T00:00:00", "datetime", true)]
    [InlineData("2026-03-02", "datetime2", true)]
    [InlineData("2026-03-02", "datetime", false)]
    [InlineData("03/02/2026", "date", false)]
    [InlineData("2026-03-02T00:00:00.5", "datetime2", false)]
    public void Literal_IsRead_OnlyIfNoSettingOrScaleCanChangeIt(string literal, string type, bool read)
    {
        ValueKind kind = ConstantEvaluator.GetValueKind(type);

        Assert.Equal(
            read ? TypeHandler.Get(kind).TryGetOrdinal(Midnight) : null,
            ConstantEvaluator.Evaluate(literal, kind)?.Value);
    }

    [Theory]
    [InlineData("room = @id", true)]
    [InlineData("room > @id", false)]
    [InlineData("id = 1 order by room", false)]
    public void Uniqueidentifier_IsComparedInMemory_OnlyForEquality(string rest, bool answers)
    {
        Design design = new("int", "tide");
        IndexDefinition index = design.Definition with
        {
            Partition = [IndexDefinitionReader.CreateColumn("room", "uniqueidentifier")],
            Extra = [],
        };
        TableView view =
            TableView.Of(new RowStore(index, Relational.Types.RowBlock.CreateWithBounds(index.CachedColumns)));
        using SqlCommand command = new() { Parameters = { new SqlParameter("id", Guid.Empty) } };
        Statement statement = new(design, $"select id from bookings where s < 2 and e > 1 and {rest}", index);

        Assert.Equal(answers, statement.FromMemory(view, command) is not null);
    }

    private static int[] Ids(Relation answer) => [.. answer.Rows.Select(row => (int)((Number)row[0]!).Value)];
}
