using Microsoft.SqlServer.TransactSql.ScriptDom;

namespace TemporalSql.SqlServer.Parsing;

/// <summary>Finds parts of ScriptDom's trees.</summary>
internal static class Fragments
{
    public static Range GetSpan(this TSqlFragment fragment) =>
        fragment.StartOffset..(fragment.StartOffset + fragment.FragmentLength);

    /// <summary>Every node of a type, the fragment itself included.</summary>
    public static List<T> All<T>(this TSqlFragment fragment)
    {
        Collector<T> collector = new();
        fragment.Accept(collector);
        return collector.Found;
    }

    private sealed class Collector<T> : TSqlFragmentVisitor
    {
        public List<T> Found { get; } = [];

        public override void Visit(TSqlFragment node)
        {
            if (node is T wanted)
            {
                Found.Add(wanted);
            }
        }
    }
}
