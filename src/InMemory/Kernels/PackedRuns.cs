using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TemporalSql.InMemory.Kernels;

/// <summary>
/// A second, smaller copy of long runs of ids. Reporting a large answer waits on memory, not on the processor, so it is
/// quicker to read less and work out the rest. An answer has no order, so a run is sorted and cut into chains: sixteen
/// ids, kept as the first and fifteen steps. Sixteen chains make a tile, and are followed side by side in one vector.
/// A tile's steps are all 1 and take no room, or take a byte each, or two. Ids that fit no tile stay as they are.
/// </summary>
internal sealed class PackedRuns
{
    public const int TileIds = Lanes.Count * Lanes.Chain;

    // Below this, too many ids are left over from the tiles.
    public const int ShortestRun = 4 * TileIds;

    // A run is kept only if it shrinks to this share.
    private const double MostKept = 0.75;

    // Ends after the last run that is packed, with an empty layout that stands for all later ones.
    private readonly Layout[] _runs;

    /// <param name="ids">The runs, one after another.</param>
    /// <param name="offsets">Where each run begins, and the last ends.</param>
    public PackedRuns(int[] ids, int[] offsets)
    {
        RadixSort<int> sorter = new();
        List<int> words = [], rest = [];
        List<Layout> runs = [];
        for (int run = 0; run + 1 < offsets.Length; run++)
        {
            Span<int> source = ids.AsSpan(offsets[run]..offsets[run + 1]);
            if (source.Length < ShortestRun)
            {
                continue;
            }

            rest.Clear();
            rest.AddRange(source);
            sorter.Sort(CollectionsMarshal.AsSpan(rest), []);
            Layout layout = new(
                Consecutive: words.Count,
                Narrow: MoveTiles(rest, words, stepBytes: 0),
                Wide: MoveTiles(rest, words, stepBytes: 1),
                Plain: MoveTiles(rest, words, stepBytes: 2),
                Past: words.Count + rest.Count);
            if (layout.Past - layout.Consecutive > MostKept * source.Length)
            {
                CollectionsMarshal.SetCount(words, layout.Consecutive);
                continue;
            }

            words.AddRange(rest);
            runs.AddRange(Enumerable.Repeat(default(Layout), run - runs.Count).Append(layout));
        }

        _runs = [.. runs, default];
        Words = new int[words.Count + Lanes.Count];
        words.CopyTo(Words);
    }

    public int[] Words { get; }

    public long Bytes => 4L * Words.Length + (long)Unsafe.SizeOf<Layout>() * _runs.Length;

    /// <summary>Where a run lies in <see cref="Words"/>. It is empty if the run is not packed.</summary>
    public ref readonly Layout this[int run] => ref _runs[Math.Min(run, _runs.Length - 1)];

    /// <summary>Asks for the start of a run. Unpacking asks for what follows as it goes.</summary>
    public void Fetch(int run) => Prefetch.Beginning(Words, this[run].Consecutive, this[run].Past);

    /// <summary>Writes the ids of the run's tile at a word, and returns the word after it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Unpack(in Layout run, int word, ref int destination) =>
        word < run.Narrow ? Unpack(word, stepBytes: 0, ref destination)
        : word < run.Wide ? Unpack(word, stepBytes: 1, ref destination)
        : Unpack(word, stepBytes: 2, ref destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Unpack(int word, int stepBytes, ref int destination)
    {
        ref int tile = ref Words[word];
        Prefetch.Ahead(ref tile, TileWords(stepBytes));
        Lanes.Follow(ref tile, stepBytes, ref destination);
        return word + TileWords(stepBytes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TileWords(int stepBytes) => Lanes.Count + (TileIds - Lanes.Count) * stepBytes / sizeof(int);

    /// <summary>Takes from ascending ids as many tiles as it can, and returns where they end among the words.</summary>
    private static int MoveTiles(List<int> rest, List<int> words, int stepBytes)
    {
        Span<int> ids = CollectionsMarshal.AsSpan(rest), chains = stackalloc int[Lanes.Count];
        int longestStep = Math.Max(1, (1 << 8 * stepBytes) - 1), kept = 0, unmoved = 0;
        for (int i = 0, linked = 0, lane = 0; i < ids.Length; i++)
        {
            linked = linked > 0 && ids[i] - ids[i - 1] <= longestStep ? linked + 1 : 1;
            if (linked < Lanes.Chain)
            {
                continue;
            }

            (chains[lane++], linked) = (i + 1 - Lanes.Chain, 0);
            if (lane == Lanes.Count)
            {
                AppendTile(ids, chains, stepBytes, words);
                foreach (int chain in chains)
                {
                    ids[unmoved..chain].CopyTo(ids[kept..]);
                    (kept, unmoved, lane) = (kept + chain - unmoved, chain + Lanes.Chain, 0);
                }
            }
        }

        rest.RemoveRange(kept, unmoved - kept);
        return words.Count;
    }

    private static void AppendTile(ReadOnlySpan<int> ids, ReadOnlySpan<int> chains, int stepBytes, List<int> words)
    {
        CollectionsMarshal.SetCount(words, words.Count + TileWords(stepBytes));
        Span<int> tile = CollectionsMarshal.AsSpan(words)[^TileWords(stepBytes)..];
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            tile[lane] = ids[chains[lane]];
        }

        if (stepBytes == 1)
        {
            WriteSteps(ids, chains, MemoryMarshal.Cast<int, byte>(tile[Lanes.Count..]));
        }
        else
        {
            WriteSteps(ids, chains, MemoryMarshal.Cast<int, ushort>(tile[Lanes.Count..]));
        }
    }

    private static void WriteSteps<TStep>(ReadOnlySpan<int> ids, ReadOnlySpan<int> chains, Span<TStep> steps)
        where TStep : IBinaryInteger<TStep>
    {
        for (int i = 0; i < steps.Length; i++)
        {
            int before = chains[i % Lanes.Count] + i / Lanes.Count;
            steps[i] = TStep.CreateTruncating(ids[before + 1] - ids[before]);
        }
    }

    /// <summary>Where a run's three kinds of tile and its plain ids begin, and where it ends.</summary>
    internal readonly record struct Layout(int Consecutive, int Narrow, int Wide, int Plain, int Past)
    {
        public bool IsEmpty => Consecutive == Past;
    }
}
