using TemporalSql.Cli.Server;

namespace TemporalSql.Cli.Advice;

/// <summary>The columns to pass as <c>--partition-by</c>, with the evidence.</summary>
internal sealed record PartitionAdvice(string[] Columns, string Reason)
{
    /// <summary>
    /// Suggests an indexed key whose rows form chains: the index shows that queries fix the key, and such a query then
    /// reads about one row. Returns null if there is none, or if an instant holds about one row of the table anyway.
    /// </summary>
    public static async Task<PartitionAdvice?> FindAsync(
        Subject subject, List<UserColumn> columns, List<ChainStatistics> chains)
    {
        if (subject.Period.Day is not null
            || chains.Find(chain => chain is { Key.IsIndexed: true, IsSignificantChain: true }) is not { } indexedChain)
        {
            return null;
        }

        ChainStatistics wholeTable = chains.Find(chain => chain.Key.Columns is [])
            ?? await ChainStatistics.ReadAsync(subject, new KeyCandidate([]), "false", Subject.Plenty);
        return !wholeTable.HasConcurrentRows ? null : new PartitionAdvice(
            Array.ConvertAll(indexedChain.Key.Columns, name => columns.Find(column => column.Spelling == name)!.Name),
            $"the rows of each {indexedChain.KeyDescription} follow one another, "
                + "and an index suggests that queries fix that key");
    }
}
