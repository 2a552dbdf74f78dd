using Xunit.v3;

namespace TemporalSql.Tests.Support;

/// <summary>
/// Marks tests that <c>dotnet test</c> excludes by default. <c>--filter Category=Slow</c> selects them. Derived classes
/// inherit the mark.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
public sealed class SlowAttribute : Attribute, ITraitAttribute
{
    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new("Category", "Slow")];
}
