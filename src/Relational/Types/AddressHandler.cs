namespace TemporalSql.Relational.Types;

/// <summary>IP addresses and networks as bounds. They have ordinals only on an <c>AddressScale</c>.</summary>
internal sealed class AddressHandler : OpaqueHandler
{
    public override string AcceptedValues => "an IPAddress";

    public override IReadOnlyList<ValueConverter> Converters { get; } = new ConverterList<string>()
        .With(text => IPBound.Parse(text).Address, ConverterScopes.Key)
        .With(text => IPBound.Parse(text), ConverterScopes.Key)
        .With(text => text, ConverterScopes.Key);
}
