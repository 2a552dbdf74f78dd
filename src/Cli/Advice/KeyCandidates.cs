using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Advice;

/// <summary>Columns that may identify the entity whose versions or bookings the rows are.</summary>
/// <param name="Columns">The quoted column names; empty for the table as a whole.</param>
/// <param name="IsIndexed">True if an index starts with these columns.</param>
/// <param name="IsIdentifier">True if each column is indexed, a foreign key or named like an identifier.</param>
internal sealed record KeyCandidate(string[] Columns, bool IsIndexed = false, bool IsIdentifier = false);

/// <summary>The candidate keys of a table, the most likely first.</summary>
/// <param name="Readable">Those that can be evaluated.</param>
/// <param name="HasSkipped">True if a likely key was left out because evaluating it would scan a large table.</param>
internal sealed record KeyCandidates(List<KeyCandidate> Readable, bool HasSkipped)
{
    // Each candidate costs one sort.
    private const int MaxCandidates = 8;

    // Composite keys without an index are tried among this many identifier columns.
    private const int MaxCompositeColumns = 3;

    private static readonly string[] KeyTypes =
        ["smallint", "integer", "bigint", "numeric", "text", "character varying", "character", "citext", "uuid"];

    private static readonly string[] IdentifierWords = ["id", "key", "code", "no", "number", "sku", "name"];

    public static KeyCandidates Find(Subject subject, List<UserColumn> columns, List<OwnIndex> indexes)
    {
        string[] bounds = [subject.Period.Start.Spelling, subject.Period.End.Spelling];
        UserColumn[] usable = [.. columns.Where(column => (KeyTypes.Contains(column.Type) || column.IsReference)
            && !bounds.Contains(column.Spelling)
            && !indexes.Exists(index => index.IsUnique && index.Keys.SequenceEqual([column.Spelling])))];
        string[] usableNames = [.. usable.Select(column => column.Spelling)];
        string[] identifiers = [.. usable
            .Where(column => column.IsReference || new ColumnName(column.Name).Has(IdentifierWords))
            .OrderBy(column => column.Name == "id")
            .Select(column => column.Spelling)];

        // The last column of a unique index without a bound is a version number or the row's own id.
        KeyCandidate[] indexed =
        [
            .. from index in indexes
               let keys = index.IsUnique && !index.Keys.Intersect(bounds).Any() ? index.Keys[..^1] : index.Keys
               from length in Enumerable.Range(1, keys.TakeWhile(usableNames.Contains).Count())
               select new KeyCandidate(keys[..length], IsIndexed: true, IsIdentifier: true),
        ];
        KeyCandidate[] unindexedIdentifiers = [.. identifiers.Select(name => new KeyCandidate([name], false, true))
            .ExceptBy(indexed.Select(FormatColumns), FormatColumns)];
        if (subject.Percent < 100)
        {
            return new(SelectDistinct(indexed), HasSkipped: unindexedIdentifiers.Length > 0);
        }

        string[] others = [.. usableNames.Except(identifiers)];
        string[] parts = [.. identifiers.Concat(others).Where(name => name != "id").Take(MaxCompositeColumns)];
        IEnumerable<string[]> pairs =
            parts.SelectMany((first, i) => parts[(i + 1)..].Select(second => new[] { first, second }));
        KeyCandidate[] composites =
            [.. pairs.Append(parts).Where(key => key.Length > 1).Select(key => new KeyCandidate(key))];
        IEnumerable<KeyCandidate> singles =
            unindexedIdentifiers.Concat(others.Select(name => new KeyCandidate([name])));
        return new([.. SelectDistinct(indexed.Concat(singles)).Concat(composites).DistinctBy(FormatColumns)], false);
    }

    private static string FormatColumns(KeyCandidate key) => string.Join(',', key.Columns);

    private static List<KeyCandidate> SelectDistinct(IEnumerable<KeyCandidate> keys) =>
        [.. keys.DistinctBy(FormatColumns).Take(MaxCandidates)];
}
