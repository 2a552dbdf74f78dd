using System.Numerics;
using System.Runtime.CompilerServices;
using TemporalSql.InMemory.Kernels;

namespace TemporalSql.InMemory.Hint;

/// <summary>Every row once, in order of one endpoint. Its position here is that endpoint's rank.</summary>
internal sealed class EndpointOrder
{
    // Runs have 2^12 rows, or more where that would make over about 2^12 of them: then even random ids lie close enough
    // to pack. Longer runs would leave more of a window's rows to be read unpacked.
    private const int RunsBits = 12, LeastRunBits = 12;

    private readonly int _runBits;
    private readonly LengthSummary _lengths;

    /// <param name="endpoints">Ascending.</param>
    /// <param name="ids">Their rows.</param>
    /// <param name="others">The other order's endpoints.</param>
    /// <param name="otherRanks">The rows' positions there.</param>
    public EndpointOrder(long[] endpoints, int[] ids, long[] others, int[] otherRanks)
    {
        int rows = endpoints.Length;
        _runBits = Math.Max(LeastRunBits, BitOperations.Log2((uint)rows) - RunsBits);
        int[] offsets = [.. Enumerable.Range(0, (rows >> _runBits) + 1).Select(run => run << _runBits), rows];
        (Endpoints, Table) = (new(endpoints), new(ids, otherRanks, offsets));
        _lengths = new(endpoints, others, otherRanks);
    }

    public SortedColumn Endpoints { get; }

    public RowTable Table { get; }

    public long Bytes => Endpoints.Bytes + Table.Bytes + _lengths.Bytes;

    /// <summary>False only if no row has both this endpoint and such a length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayHold(long endpoint, ulong shortest, ulong longest) =>
        _lengths.MayHold(endpoint, shortest, longest) && !Endpoints.Between(endpoint, endpoint).IsEmpty;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Visit<TVisitor>(Stretch rows, ref TVisitor visitor)
        where TVisitor : struct, ITableVisitor
    {
        if (rows.IsEmpty)
        {
            return;
        }

        int run = ((rows.From - 1) >> _runBits) + 1, pastRun = rows.To >> _runBits;
        if (run >= pastRun)
        {
            visitor.All(Table, rows);
            return;
        }

        visitor.Fetch(Table, run);
        visitor.All(Table, rows.UpTo(run << _runBits));
        visitor.Runs(Table, run, pastRun);
        visitor.All(Table, rows.StartingAt(pastRun << _runBits));
    }
}
