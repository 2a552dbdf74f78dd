using System.Text.RegularExpressions;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Rewriting;
using TemporalSql.Relational.Syntax;
using TemporalSql.Relational.Types;

namespace TemporalSql.Postgres.Rewriting;

/// <summary>
/// Writes a window as a condition in the expressions of a temporal index's B-trees. It reads only columns of the item
/// in FROM, so it is right whatever that item's name turns out to mean, provided that their types hold.
/// </summary>
internal sealed partial class ConditionSql(TimeWindow window)
{
    private readonly PeriodSource _source = window.Source;
    private readonly PostgresTable _table = (PostgresTable)window.Source.Index;
    private readonly (string From, string To) _limits = LimitSql.WriteLimits(window);

    /// <summary>Whether the item passes on the partition columns that the B-trees' predicate reads.</summary>
    public bool IsWritable => _source.Period.Partition.Index()
        .Where(each => _table.Condition.Template.Contains(GetPlaceholder(each.Index), StringComparison.Ordinal))
        .All(each => _source.GetName(each.Item) is not null);

    /// <summary>
    /// A timestamp in the hour that a clock change skips is out of order when it is compared with an instant. A B-tree
    /// that is searched by the statement's own comparison could then miss rows.
    /// </summary>
    private bool HidesBounds => _source.Period is { Start.Kind: ValueKind.Timestamp, Range: null };

    private string Guard => Guards.RequireWindow(window, _source.Relation.Handle, _table.BTreeName);

    [GeneratedRegex(@"\{(from|to|start|end|partition[0-9]+)\}")]
    private static partial Regex PlaceholderPattern { get; }

    public string Write()
    {
        (string template, string reversed) = _table.Condition;
        string arms = window.MissesReversed ? $"({template}) or ({reversed})" : template;
        string condition = PlaceholderPattern.Replace(arms, match => match.Value switch
        {
            "{from}" => _limits.From,
            "{to}" => _limits.To,
            "{start}" => WriteColumn(_source.Period.Start),
            "{end}" => WriteColumn(_source.Period.End),
            _ => WriteColumn(_source.Period.Partition.Where((_, i) => match.Value == GetPlaceholder(i)).Single()),
        });
        return $"{Guard} and ({condition})";
    }

    /// <summary>Adds the condition to the statement's own.</summary>
    public void Apply(SqlEditor editor)
    {
        QueryBlock block = _source.Relation.Block;
        IEnumerable<Node> bounds = block.GetFilters(_source.Relation).Append(block.Syntax.Where).OfType<Node>()
            .SelectMany(condition => condition.SelfAndDescendants())
            .Where(node => HidesBounds && _source.IsBound(node))
            .Distinct();
        foreach (Node bound in bounds)
        {
            editor.Replace(bound.Span, $"({block.Source[bound.Span]} + interval '0')");
        }

        editor.AddConjunct(window.Condition, Write() + WritePruning());
    }

    /// <inheritdoc cref="Rewrite.Check"/>
    public string? WriteCheck()
    {
        if (window.IsCorrelated || _source.Relation is SubqueryNode { IsView: false }
            || _source.Reference.ColumnNames is not [])
        {
            return null;
        }

        IEnumerable<string> tests = _source.Period.Partition.Where(column => _source.GetName(column) is not null)
            .Select(WriteColumn)
            .Concat([_limits.From, _limits.To])
            .Select(value => $" and {value} is null");
        string relation = _source.Relation.Block.Source[_source.Reference.Span];
        return $"select from {relation} where false and {Guard}{string.Concat(tests)}";
    }

    private static string GetPlaceholder(int partitionIndex) =>
        FormattableString.Invariant($"{{partition{partitionIndex + 1}}}");

    /// <summary>Replaces the hidden comparisons, from which partitions would have been pruned.</summary>
    private string WritePruning()
    {
        (string start, string end) = (WriteColumn(_source.Period.Start), WriteColumn(_source.Period.End));
        return HidesBounds && _table.IsPartitioned && !window.MissesReversed
            ? $" and ({start} <= {_limits.To} or {start} is null) and ({end} >= {_limits.From} or {end} is null)"
            : "";
    }

    private string WriteColumn(ColumnDefinition column) => _source.Relation.Qualify(_source.GetName(column)!);
}
