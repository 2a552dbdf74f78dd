using TemporalSql.Core;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Provider.Planning;

/// <summary>
/// A SELECT on one table, taken apart once. With the values of one execution it becomes a <see cref="TemporalQuery"/>,
/// and then meets the same access paths as a typed call.
/// </summary>
internal sealed class SingleTableSelect
{
    private readonly SelectBlock _block;
    private readonly QueryConditions _conditions;
    private readonly SortKey? _byWeight;

    private SingleTableSelect(SelectBlock block, TimeWindow window, IndexDefinition index, IStatementDialect dialect)
    {
        (_block, Window, Index) = (block, window, index);
        _conditions = new QueryConditions(window, index, ColumnOf);
        Count = CountOf(block);
        Outputs = Count is not null ? [] : [.. block.Outputs.SelectMany(OutputsOf)];
        Order = [.. block.Order.Select(key => (SortedBy(key.Value), key))];

        // Top-k breaks ties by the key, ascending. The statement may ask for just that, or leave them open.
        bool ranks = Order is [(var first, { Descending: true }), ..] && first is not null && first == index.Weight
            && Order.Length <= 1 + index.Key.Count
            && Order.Skip(1).Zip(index.Key).All(pair => pair.First.Column == pair.Second && !pair.First.Key.Descending);
        _byWeight = ranks ? Order[0].Key : null;

        OutputPositions = [.. Outputs.Select(output => PositionOf(output.Column))];
        bool canReturn = Count is not null || (Outputs.Length > 0 && !OutputPositions.Contains(-1)
            && !Array.Exists(Outputs, output => output.Column!.Kind is ValueKind.Other or ValueKind.UtcTicks));
        bool canSort = Array.TrueForAll(
            Order, key => Count is null && PositionOf(key.Column) >= 0 && key.Column!.IsOrdered);
        CacheObstacle = !canReturn ? "it returns more than cached columns or a count"
            : !canSort ? "its ORDER BY is one that only the database can evaluate"
            : Array.Exists(Outputs, output => !dialect.ReadsByDefault(output.Column!.Kind))
                ? "a switch of the driver changes how its columns are read"
            : null;
    }

    public TimeWindow Window { get; }

    public IndexDefinition Index { get; }

    /// <summary>The one column of a statement that counts; null for one that returns rows.</summary>
    public ColumnDefinition? Count { get; }

    /// <summary>The columns of the rows. One that is more than a column of the table is null.</summary>
    public (ColumnDefinition? Column, string? Name)[] Outputs { get; }

    public (ColumnDefinition? Column, SortKey Key)[] Order { get; }

    /// <summary>Where each output is among the cached columns; -1 if it is not.</summary>
    public int[] OutputPositions { get; }

    /// <summary>Why a cache could not give the rows in order; null if it could.</summary>
    public string? CacheObstacle { get; }

    /// <summary>Null if the statement is more than that.</summary>
    /// <param name="plan">The statement.</param>
    /// <param name="window">One of its windows.</param>
    /// <param name="index">That window's index, as the catalog or a cache has it.</param>
    /// <param name="dialect">Knows the driver.</param>
    public static SingleTableSelect? TryCreate(
        LogicalPlan plan, TimeWindow window, IndexDefinition index, IStatementDialect dialect) =>
        plan is { MayRunUserCode: false, Blocks: [{ IsPlainSelect: true, Syntax: var block }] }
        && window.Source.Reference is { IsOnly: false, ColumnNames: [] } && window.Condition == block.Where
            ? new SingleTableSelect(block, window, index, dialect)
            : null;

    /// <summary>Null if LIMIT or OFFSET has a value that only the server knows.</summary>
    public BoundSelect? Bind(OperandEvaluator operands)
    {
        long? Rows(Node? node, long absent) => node is null ? absent : operands.Exact(node, ValueKind.Int64) switch
        {
            { Value: null } => absent,
            { Value: long count and >= 0 } => count,
            _ => null,
        };

        if (Rows(_block.Limit, long.MaxValue) is not long limit || Rows(_block.Offset, 0) is not long offset)
        {
            return null;
        }

        BoundSelect question = _conditions.Bind(operands);
        int wanted = limit > 0 && limit <= int.MaxValue - offset ? (int)(limit + offset) : 0;
        TemporalQuery query = question.Query with { Output = QueryOutput.Keys };
        if (Count is not null)
        {
            query = query with { Output = QueryOutput.Count };
        }
        else if (wanted > 0 && (_byWeight is not null || Order.Length == 0))
        {
            // A count that is cut off at K stops searching there, which is all that a LIMIT without an order asks.
            query = query with { Output = _byWeight is null ? QueryOutput.Count : QueryOutput.Top, K = wanted };
        }

        return question with
        {
            Query = query,
            Count = Count,
            Offset = offset,
            Limit = limit,
            NullWeightsLead = _byWeight?.NullsFirst == true,
        };
    }

    /// <summary>The cached column that a node names; null if it is anything else.</summary>
    public (int Position, ColumnDefinition Column)? HeldColumnOf(Node node) =>
        ColumnOf(node) is { } column && PositionOf(column) is >= 0 and int position ? (position, column) : null;

    private ColumnDefinition? ColumnOf(Node node) =>
        node.Kind == NodeKind.Column && Window.Source.Reference.Owns(node) ? Named(node.Text) : null;

    private ColumnDefinition? Named(string name) =>
        Index.CachedColumns.Concat(Index.Columns).FirstOrDefault(column => Index.Names.Equals(column.Name, name));

    private int PositionOf(ColumnDefinition? column)
    {
        int position = Index.CachedColumns.TakeWhile(held => !ReferenceEquals(held, column)).Count();
        return position < Index.CachedColumns.Count ? position : -1;
    }

    private static ColumnDefinition? CountOf(SelectBlock block)
    {
        if (block.Outputs is not [(Node only, var alias)])
        {
            return null;
        }

        bool isNarrowed = only is { Kind: NodeKind.Cast, Text: "int" or "integer" or "int4" };
        return (isNarrowed ? only[0] : only) is { Kind: NodeKind.Call, Text: "count", Children: [Node argument] }
            && argument is { Kind: NodeKind.Star, Qualifier: [] } or { Kind: NodeKind.Number }
                ? new(alias ?? "count", isNarrowed ? ValueKind.Int32 : ValueKind.Int64, "", ExactEquality: true)
                : null;
    }

    private IEnumerable<(ColumnDefinition?, string?)> OutputsOf((Node Value, string? Alias) output) =>
        output.Value.Kind == NodeKind.Star
            ? Index.Columns.Select(column => (Named(column.Name), (string?)column.Name))
            : [(ColumnOf(output.Value), output.Alias ?? output.Value.Text)];

    /// <summary>As in the server, a bare name means an output before it means a column of the table.</summary>
    private ColumnDefinition? SortedBy(Node key)
    {
        int output = key switch
        {
            { Kind: NodeKind.Number } when int.TryParse(key.Text, out int place) => place - 1,
            { Kind: NodeKind.Column, Qualifier: [] } =>
                Array.FindIndex(Outputs, each => Index.Names.Equals(each.Name, key.Text)),
            _ => -1,
        };
        return output >= 0 && output < Outputs.Length ? Outputs[output].Column : ColumnOf(key);
    }
}
