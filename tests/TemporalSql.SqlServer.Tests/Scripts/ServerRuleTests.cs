using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace TemporalSql.SqlServer.Tests.Scripts;

/// <summary>
/// Every combination of options, against the rules of the server that neither the grammar nor the binder knows.
/// </summary>
public sealed class ServerRuleTests
{
    /// <summary>
    /// Each set of templates that can apply, and then columns in several roles at once. A bound's type and the kind of
    /// bounds only fill placeholders, so they take turns.
    /// </summary>
    private static readonly Design[] Designs =
    [
        .. (from layout in new[] { "tide", "ritree" }
            from shape in Enum.GetValues<Shape>()
            from partition in shape <= Shape.Sorted ? new[] { "", "room" } : [""]
            from kind in new[] { null, "kind" }
            from weight in new[] { null, "weight" }
            where shape switch { Shape.Full => weight is not null, Shape.Keyless => weight is null, _ => true }
            select new Design("", layout, Shape: shape) { Partition = partition, Kind = kind, Weight = weight })
        .Select((design, i) => design with
        {
            Type = design.Shape == Shape.Versioned ? "datetime2" : Axis.All[i % Axis.All.Length].Type,
            Closed = design.Shape != Shape.Versioned && i % 5 < 2,
            Value = i % 3 == 0 ? null : "price",
        }),
        new("bigint", "ritree", Shape: Shape.Keyless),
        new("int", "tide") { Value = "id", Kind = "id", Weight = "id", Partition = "id" },
        new("int", "ritree") { Key = "room id kind", Value = "room", Weight = "kind", Partition = "kind room" },
        new("int", "tide", Shape: Shape.Sorted) { Key = "id room", Value = "s", Kind = "e", Weight = "room" },
        new("datetime2", "tide", Shape: Shape.Versioned) { Weight = "id" },
    ];

    private static readonly (string Sql, TSqlStatement Tree)[] Statements = [.. Designs
        .SelectMany(design => design.Script.Select(part => part.Sql))
        .Distinct()
        .Select(sql => (sql, Assert.Single(TSql.Statements(sql))))];

    [Fact]
    public void EveryCombination_Binds() => Model.Binds(Designs.SelectMany((design, i) =>
        design.Definitions.Select(sql => sql.Replace("bookings", $"t{i}", StringComparison.Ordinal))));

    /// <summary>Errors 169 and 1909.</summary>
    [Fact]
    public void NoOrderOrIndex_HasAColumnTwice()
    {
        Assert.All(Found<OrderByClause>(), order => Assert.Distinct(
            order.Node.OrderByElements.Select(key => order.Sql[key.Expression.GetSpan()])));
        Assert.All(Found<CreateIndexStatement>(), index => Assert.Distinct(index.Node.Columns.Select(key => key.Column)
            .Concat(index.Node.IncludeColumns).Select(column => index.Sql[column.GetSpan()])));
    }

    /// <summary>Error 8668.</summary>
    [Fact]
    public void GroupedView_SelectsJustItsKeys_NoneAColumnOrAPartOfAnother() =>
        Assert.All(Found<QuerySpecification>(query => query.GroupByClause is not null), query =>
        {
            ScalarExpression[] keys = [.. query.Node.GroupByClause.GroupingSpecifications
                .Select(key => ((ExpressionGroupingSpecification)key).Expression)];
            string[] texts = Array.ConvertAll(keys, key => query.Sql[key.GetSpan()]);

            Assert.Equal(
                texts.Append("count_big(*)"),
                query.Node.SelectElements
                    .Select(each => query.Sql[((SelectScalarExpression)each).Expression.GetSpan()]));
            Assert.All(texts, text => Assert.Single(texts, other => other.Contains(text, StringComparison.Ordinal)));

            // Converting a column to its own type, or ISNULL of one that is NOT NULL, comes to the bare column.
            Assert.All(keys, key => Assert.True(key is BinaryExpression || key.All<CaseExpression>().Count > 0));
        });

    /// <summary>Error 8711.</summary>
    [Fact]
    public void Routines_HaveAtMostOneOrderedAggregateEach() => Assert.All(
        SqlServer.Scripts.Batches("install.sql").SelectMany(TSql.Statements),
        routine => Assert.InRange(routine.All<WithinGroupClause>().Count, 0, 1));

    [Fact]
    public void Functions_ReachTheIndexedTable_OnlyByASeekUnderTop()
    {
        foreach (Design design in Designs)
        {
            string indexed = design.History is null ? "bookings" : "bookings_history";
            QuerySpecification[] reads = [.. design.Script.Where(part => part.Kind == "function")
                .Select(part => Array.Find(Statements, known => known.Sql == part.Sql).Tree)
                .SelectMany(function => function.All<QuerySpecification>())
                .Where(query => query.FromClause?.All<NamedTableReference>().Exists(table =>
                    table.SchemaObject.BaseIdentifier.Value == indexed
                    && !query.FromClause.All<QueryDerivedTable>().Exists(inner =>
                        inner.All<NamedTableReference>().Contains(table))) == true)];

            Assert.NotEmpty(reads);
            Assert.All(reads, query => Assert.True(query is
            {
                TopRowFilter: not null,
                FromClause.TableReferences: [NamedTableReference { TableHints: [ForceSeekTableHint] }],
            }));
        }
    }

    [Fact]
    public void EveryView_IsDeniedToAll_AndOnlySlotTablesHaveAJoin() => Assert.All(Designs, design =>
    {
        Part[] views = Array.FindAll(design.Script, part => part.Kind == "view");

        Assert.Equal(
            views.Select(view => $"deny select on {view.Name} to public"),
            design.Script.Where(part => part.Kind == "deny").Select(part => part.Sql));
        Assert.Equal(
            design.Shape == Shape.Full, views.Any(view => view.Sql.Contains(" join ", StringComparison.Ordinal)));
    });

    [Fact]
    public void DynamicSql_OfTheRoutines_Parses()
    {
        StringLiteral[] texts = [.. SqlServer.Scripts.Batches("install.sql")
            .SelectMany(TSql.Statements)
            .SelectMany(statement => statement.All<ExecutableProcedureReference>())
            .Where(call => call.ProcedureReference.ProcedureReference.Name.BaseIdentifier.Value == "sp_executesql")
            .Select(call => call.Parameters[0].ParameterValue)
            .OfType<StringLiteral>()];

        Assert.IsType<SelectStatement>(Assert.Single(TSql.Statements(Assert.Single(texts).Value)));
    }

    private static (string Sql, T Node)[] Found<T>(Predicate<T>? wanted = null)
    {
        (string, T)[] found = [.. Statements.SelectMany(
            statement => statement.Tree.All<T>().FindAll(wanted ?? (_ => true)).Select(node => (statement.Sql, node)))];
        Assert.NotEmpty(found);
        return found;
    }
}
