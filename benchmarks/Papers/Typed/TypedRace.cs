namespace TemporalSql.Benchmarks.Papers.Typed;

/// <summary>Races our typed-interval tree with peers, on the data's own questions.</summary>
internal sealed class TypedRace(TypedData data, params (string Name, ITypedPeer Index)[] peers)
{
    private readonly TypedIntervalTree<short> _ours = data.BuildOurs();

    public Task<Dictionary<string, double>> TopAsync(int length) => RunAsync(
        (from, type) => TypedData.Digest(_ours.Top(from, from + length, type, TypedData.K)),
        (peer, from, type) =>
        {
            Best best = new(TypedData.K);
            peer.Find(from, from + length, type, best);
            return TypedData.Digest(best.Ids());
        });

    public Task<Dictionary<string, double>> ContinuousAsync(int length)
    {
        RankSweep sweep = new();
        return RunAsync(
            (from, type) => TypedData.Digest(_ours.TopOverTime(from, from + length, type, TypedData.K)),
            (peer, from, type) =>
            {
                peer.Find(from, from + length, type, sweep);
                return TypedData.Digest(sweep.Drain(from, from + length, TypedData.K));
            });
    }

    private Task<Dictionary<string, double>> RunAsync(
        Func<int, short, long> ours, Func<ITypedPeer, int, short, long> theirs)
    {
        (int From, short Type)[] asked = data.Questions;
        return Heat.RunAsync(asked.Length,
        [
            .. peers.Select(peer => new Contender(peer.Name, i => theirs(peer.Index, asked[i].From, asked[i].Type))),
            new Contender(Heat.Ours, i => ours(asked[i].From, asked[i].Type)),
        ]);
    }
}
