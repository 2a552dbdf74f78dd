using System.Collections.Concurrent;
using TemporalSql.Relational;
using TemporalSql.Relational.Analysis;
using TemporalSql.Relational.Catalog;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Rewriting;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Provider.Planning;

/// <summary>
/// A statement's logical plan for one catalog snapshot, and the rewrites that apply to it. Thread-safe.
/// </summary>
internal sealed class BoundStatement
{
    // The rejections that tell a user most about what to change come first.
    private static readonly ReasonCode[] ReasonPriority =
    [
        ReasonCode.IndexUnavailable, ReasonCode.UnstableFunction, ReasonCode.ProtectedView, ReasonCode.SideEffects,
        ReasonCode.UnsupportedShape, ReasonCode.NoIndex, ReasonCode.NoWindow,
    ];

    private readonly IStatementDialect _dialect;
    private readonly List<Rewrite> _rewrites = [];
    private readonly ConcurrentDictionary<int, RewriteSet[]> _alternatives = new(1, 1);
    private readonly SingleTableSelect?[] _selects;

    public BoundStatement(KnownStatement known, CatalogSnapshot catalog, IStatementDialect dialect)
    {
        (Known, _dialect, Plan) = (known, dialect, Binder.Bind(known.Parsed, catalog));
        Reason = known.UnsupportedReason
            ?? (catalog.UnsupportedReason is { } message ? new(ReasonCode.UnsupportedDatabase, message) : null!);
        if (Reason is null)
        {
            RewriteContext context = RewriteContext.MatchRules(Plan, dialect.Rewriting);
            TieDependence = context.Rewrites.Count == 0 ? TieDependence.None : new PagingAnalyzer(Plan).Analyze();
            _rewrites = TieDependence == TieDependence.Paging ? [] : context.Rewrites;
            Windows = [.. context.Windows.Where(window => _rewrites.Any(rewrite => rewrite.Window == window))];
            Reason = TieDependence == TieDependence.Paging
                ? new(
                    ReasonCode.PartialOrder,
                    "it may return one page of rows, and its order is not total. "
                    + "Add a unique key, such as the primary key, to its ORDER BY")
                : context.Rejections.MinBy(reason => Array.IndexOf(ReasonPriority, reason.Code))
                    ?? (Plan.Relations.OfType<ScanNode>()
                        .FirstOrDefault(scan => scan.Entry.OrderedIndexes.Count > 0) is { } scan
                        ? new(ReasonCode.NoWindow, $"no rule matches the way in which it reads \"{scan.Table.Name}\"")
                        : new(ReasonCode.NoIndex, "it names no table with a temporal index"));
        }

        _selects = new SingleTableSelect?[Windows.Length];
        IsResolved = known.Names.All(catalog.IsResolved)
            && known.Parsed.Functions.All(name => catalog.FindFunction(name.Schema, name.Name) is not null);
        HasContextDependentName = known.Names.Any(catalog.IsContextDependent);
        HistoryKey = Plan.Relations.OfType<ScanNode>().Aggregate(known.Parsed.Shape, (hash, scan) =>
            scan.TemporalIndexes.Aggregate(
                HashCode.Combine(hash, scan.Table.Id), (all, index) => HashCode.Combine(all, index.Version)));
    }

    public KnownStatement Known { get; }

    public LogicalPlan Plan { get; }

    /// <summary>The tables and views that it names, without its common table expressions.</summary>
    public RelationName[] TableNames => Array.FindAll(Known.Names, name => Plan.Relations
        .Where(relation => relation.Block.Source == Plan.Source && relation.Reference.Relation == name)
        .DefaultIfEmpty()
        .Any(relation =>
            relation is not (SubqueryNode { IsView: false } or OpaqueNode { IsRecursiveReference: true })));

    public bool HasRewrites => _rewrites.Count > 0;

    /// <summary>The windows that rewrites serve from temporal indexes.</summary>
    public TimeWindow[] Windows { get; } = [];

    /// <summary>Why it has no rewrites, or else the main reason why it has no more.</summary>
    public Reason Reason { get; }

    public TieDependence TieDependence { get; }

    /// <summary>Whether the catalog has looked up all its names.</summary>
    public bool IsResolved { get; }

    /// <summary>Whether another search path would resolve one of its names to an indexed table or a view.</summary>
    public bool HasContextDependentName { get; }

    /// <summary>
    /// Equal for statements whose measured times are comparable: one shape, on the same tables and indexes.
    /// </summary>
    public int HistoryKey { get; }

    /// <summary>The strategies that have been listed for it, by the conditions of an execution.</summary>
    public ConcurrentDictionary<(int WindowMask, CandidateOptions Options), Strategy[]> Strategies { get; } = new(1, 1);

    /// <summary>
    /// The alternative texts if bit i of <paramref name="windowMask"/> says whether to serve window i.
    /// </summary>
    public RewriteSet[] GetAlternatives(int windowMask) => _alternatives.GetOrAdd(windowMask, mask =>
        RewriteSet.CreateAlternatives(Plan, _dialect.Rewriting, [.. _rewrites.Where(rewrite =>
            rewrite.Window is null || (mask >> Array.IndexOf(Windows, rewrite.Window) & 1) == 1)]));

    /// <summary>
    /// The statement as a SELECT on one window's table, by one definition of its index; null if it is more.
    /// </summary>
    public SingleTableSelect? FindSelect(int window, IndexDefinition index) =>
        _selects[window] is { } known && known.Index == index
            ? known
            : _selects[window] = SingleTableSelect.TryCreate(Plan, Windows[window], index, _dialect);
}
