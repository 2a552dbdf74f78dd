using TemporalSql.Relational;
using TemporalSql.Relational.Dialects;
using TemporalSql.Relational.Syntax;

namespace TemporalSql.Provider.Planning;

/// <summary>Keeps statements by their text, so that each is parsed once. Thread-safe.</summary>
internal sealed class StatementCache(IStatementDialect dialect)
{
    // More distinct texts than most applications have, in a few tens of megabytes with their rewritten forms.
    public const int MaxStatementCount = 2048;
    private const int CharactersPerGeneration = 1 << 19;
    private const int MinWeight = 2 * CharactersPerGeneration / MaxStatementCount;

    private const string WarmUpText =
        "select a.id, count(*) from a join b on b.id = a.id where a.s <= @t and (a.e is null or a.e > @t) order by 1";

    private readonly KnownStatement _tooLong =
        new(dialect.Parse(new string(' ', ParsedStatement.MaxLength + 1)), new());
    private readonly LruCache<string, KnownStatement> _statements = new(CharactersPerGeneration);
    private readonly LruCache<int, BaselineTime> _baselines = new(MaxStatementCount);

    public int Count => _statements.Count;

    public KnownStatement Get(string text) => text.Length > ParsedStatement.MaxLength
        ? _tooLong
        : _statements.GetOrAdd(text, Math.Max(text.Length, MinWeight), this, static (text, cache) => cache.Parse(text));

    /// <summary>
    /// A process's first statement compiles the parser and the binder, which is better done before any caller waits.
    /// </summary>
    public void WarmUp() => Parse(WarmUpText).Bind(Relational.Catalog.CatalogSnapshot.Empty, dialect);

    private KnownStatement Parse(string text)
    {
        ParsedStatement parsed = dialect.Parse(text);
        return new(parsed, _baselines.GetOrAdd(parsed.Shape, _ => new()));
    }
}
