using System.Globalization;
using TemporalSql.Core;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Provider.Planning;

/// <summary>
/// Sorts the conjuncts of a WHERE into those that a <see cref="TemporalQuery"/> can hold, and the rest.
/// </summary>
internal sealed class QueryConditions
{
    private readonly TimeWindow _window;
    private readonly IndexDefinition _index;
    private readonly Func<Node, ColumnDefinition?> _columnOf;
    private readonly (Node Conjunct, ColumnTest[] Tests)[] _conjuncts;

    public QueryConditions(TimeWindow window, IndexDefinition index, Func<Node, ColumnDefinition?> columnOf)
    {
        (_window, _index, _columnOf) = (window, index, columnOf);
        _conjuncts = [.. window.Condition.Conjuncts().Select(conjunct => (conjunct, TestsOf(conjunct)))];
    }

    public BoundSelect Bind(OperandEvaluator operands)
    {
        Draft draft = new();
        foreach ((Node conjunct, ColumnTest[] tests) in _conjuncts)
        {
            bool absorbed = tests.Length > 0;
            foreach (ColumnTest test in tests)
            {
                absorbed &= Absorb(test, operands, ref draft);
            }

            if (!absorbed)
            {
                draft.Rest = [.. draft.Rest, conjunct];
            }
        }

        // What is left may still imply a window. The cache has no list of reversed rows to go with it.
        EndpointBox box = draft.Box;
        if (draft.Rest.Length > 0 && !_window.MissesReversed)
        {
            box = box.EndsAfter(Evaluate(_window.From, operands, isUpper: false), orAt: true)
                .StartsBefore(Evaluate(_window.To, operands, isUpper: true), orAt: true);
        }

        bool isFiltered = draft.Rest.Length > 0 || draft.Value is not null || draft.Type is not null;
        RowFilters? filters = isFiltered ? new() { Value = draft.Value, Type = draft.Type } : null;
        return new(TemporalQuery.Within(box) with { Filters = filters }, draft.Rest, draft.NotNull);
    }

    /// <summary>
    /// The comparisons of a column with a value that make up a conjunct; none if it is anything more.
    /// </summary>
    private ColumnTest[] TestsOf(Node conjunct)
    {
        ColumnTest?[] tests = conjunct switch
        {
            { Kind: NodeKind.Between } =>
                [Compare(conjunct[0], ">=", conjunct[1]), Compare(conjunct[0], "<=", conjunct[2])],
            _ when Comparisons.IsComparison(conjunct) => [Compare(conjunct[0], conjunct.Text, conjunct[1])],
            { Kind: NodeKind.Or, Children: [Node first, Node second] } =>
                [OrNull(first, second) ?? OrNull(second, first)],
            { Kind: NodeKind.Not, Children: [{ Kind: NodeKind.IsNull } test] } when _columnOf(test[0]) is { } column =>
                [new(column, "", null)],
            _ => [],
        };
        return tests.Contains(null) ? [] : Array.ConvertAll(tests, test => test!);
    }

    private ColumnTest? OrNull(Node isNull, Node other) =>
        isNull.Kind == NodeKind.IsNull && Comparisons.IsComparison(other)
        && Compare(other[0], other.Text, other[1]) is { WhenNull: null } test && test.Column == _columnOf(isNull[0])
            ? test with { NullPasses = true }
            : null;

    private ColumnTest? Compare(Node left, string comparison, Node right)
    {
        ColumnTest? Against(Node subject, string test, Node value) => subject switch
        {
            { Kind: NodeKind.Call, Text: "coalesce", Children: [Node first, Node fallback] }
                when _columnOf(first) is { } column => new(column, test, value) { WhenNull = fallback },
            _ => _columnOf(subject) is { } column ? new(column, test, value) : null,
        };

        return comparison == "<>"
            ? null
            : Against(left, comparison, right) ?? Against(right, Comparisons.Mirror(comparison), left);
    }

    /// <summary>Narrows the draft by a test. Returns whether the draft then says all that the test does.</summary>
    private bool Absorb(ColumnTest test, OperandEvaluator operands, ref Draft draft)
    {
        ColumnDefinition column = test.Column;
        bool isBound = ReferenceEquals(column, _index.Start) || ReferenceEquals(column, _index.End);
        bool isWeight = ReferenceEquals(column, _index.Weight);
        if (isWeight && test is { NullPasses: false, WhenNull: null })
        {
            draft.NotNull |= NotNull.Weight;
        }

        if (test.Value is null)
        {
            return isWeight;
        }

        bool isValue = ReferenceEquals(column, _index.Value), isType = ReferenceEquals(column, _index.Type);
        if (!(isBound || isValue || isType) || operands.Exact(test.Value, column.Kind)?.Value is not { } value)
        {
            return false;
        }

        if (isBound)
        {
            return AbsorbBound(test, value, operands, ref draft);
        }

        if (test.NullPasses || test.WhenNull is not null)
        {
            return false;
        }

        if (isType && test.Comparison == "=" && draft.Type is null && column.ExactEquality)
        {
            draft.Type = value;
            return true;
        }

        return isValue && AbsorbValue(test, value, ref draft);
    }

    private bool AbsorbBound(ColumnTest test, object value, OperandEvaluator operands, ref Draft draft)
    {
        // A box holds an open bound as an extreme long, so it could not tell one from a limit there.
        if (value is not long limit || limit is long.MinValue or long.MaxValue)
        {
            return false;
        }

        bool nullPasses = test.NullPasses;
        if (test.WhenNull is not null)
        {
            if (operands.Exact(test.WhenNull, test.Column.Kind)?.Value is not long fallback)
            {
                return false;
            }

            nullPasses = Comparisons.IsSatisfied(test.Comparison, fallback.CompareTo(limit));
        }

        bool isStart = ReferenceEquals(test.Column, _index.Start);
        bool openPasses = Comparisons.IsSatisfied(test.Comparison, isStart ? -1 : 1);
        if (nullPasses && !openPasses)
        {
            return false;
        }

        (EndpointBox box, bool orAt) = (draft.Box, Comparisons.IsSatisfied(test.Comparison, 0));
        if (!Comparisons.IsSatisfied(test.Comparison, 1))
        {
            box = isStart ? box.StartsBefore(limit, orAt) : box.EndsBefore(limit, orAt);
        }

        if (!Comparisons.IsSatisfied(test.Comparison, -1))
        {
            box = isStart ? box.StartsAfter(limit, orAt) : box.EndsAfter(limit, orAt);
        }

        draft.Box = box;
        draft.NotNull |= openPasses && !nullPasses ? isStart ? NotNull.Start : NotNull.End : NotNull.None;
        return true;
    }

    /// <summary>
    /// A range of values includes its limits. Only a whole number has a next one to stand for a strict limit.
    /// </summary>
    private static bool AbsorbValue(ColumnTest test, object value, ref Draft draft)
    {
        (object? min, object? max) = draft.Value ?? default;
        bool setsMin = !Comparisons.IsSatisfied(test.Comparison, -1);
        bool setsMax = !Comparisons.IsSatisfied(test.Comparison, 1);
        if ((setsMin && min is not null) || (setsMax && max is not null))
        {
            return false;
        }

        bool isExact = Comparisons.IsSatisfied(test.Comparison, 0);
        if (!isExact && value is long number and > long.MinValue and < long.MaxValue
            && test.Column.Kind is not (ValueKind.Single or ValueKind.Double))
        {
            (value, isExact) = (setsMin ? number + 1 : number - 1, true);
        }

        value = value is decimal digits ? digits.ToString(CultureInfo.InvariantCulture) : value;
        draft.Value = (setsMin ? value : min, setsMax ? value : max);
        return isExact;
    }

    /// <summary>A limit as an ordinal, or a looser one where its value is not certain.</summary>
    private long Evaluate(Limit? limit, OperandEvaluator operands, bool isUpper)
    {
        (long loosest, long tightest) = isUpper ? (long.MaxValue, long.MinValue) : (long.MinValue, long.MaxValue);
        IEnumerable<long> Each(Limit[] parts) => parts.Select(part => Evaluate(part, operands, isUpper));

        return limit switch
        {
            ComparisonLimit { Term: { IsPlain: true, MayBeWider: false }, TypedLike: [_] } compared
                when operands.Exact(compared.Value, _index.Start.Kind)?.Value is long ordinal => ordinal,
            NullBoundLimit => tightest,
            AllOf all => isUpper ? Each(all.Parts).Min() : Each(all.Parts).Max(),
            AnyOf any => isUpper ? Each(any.Parts).Append(tightest).Max() : Each(any.Parts).Append(tightest).Min(),
            ConditionalLimit conditional => Evaluate(conditional.Then, operands, isUpper),
            _ => loosest,
        };
    }

    /// <summary>A column compared with a value, or with none a test that it is not NULL.</summary>
    private sealed record ColumnTest(ColumnDefinition Column, string Comparison, Node? Value)
    {
        public bool NullPasses { get; init; }

        /// <summary>What coalesce compares in place of a NULL.</summary>
        public Node? WhenNull { get; init; }
    }

    private struct Draft()
    {
        public EndpointBox Box = EndpointBox.All;
        public (object? Min, object? Max)? Value;
        public object? Type;
        public Node[] Rest = [];
        public NotNull NotNull;
    }
}
