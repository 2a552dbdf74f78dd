using System.Text;

namespace TemporalSql.Relational.Types;

/// <summary>Character strings. Their order depends on a collation, so only equality is evaluated.</summary>
internal sealed class TextHandler : OpaqueHandler
{
    public override IReadOnlyList<ValueConverter> Converters { get; } = new ConverterList<string>()
        .With(text => text, ConverterScopes.All)
        .With(text => text is [char first, ..] ? first : throw new InvalidCastException(
            "An empty string cannot be read as Char. Read it as String."))
        .With(text => text.ToCharArray())
        .With(text => text.AsMemory())
        .With(text => new ArraySegment<char>(text.ToCharArray()))
        .With<TextReader>(text => new StringReader(text))
        .With(text => Encoding.UTF8.GetBytes(text))
        .With(text => new ReadOnlyMemory<byte>(Encoding.UTF8.GetBytes(text)));

    public override byte[] EncodeBinary(Column column, int row) => Encoding.UTF8.GetBytes(GetText(column, row));
}
