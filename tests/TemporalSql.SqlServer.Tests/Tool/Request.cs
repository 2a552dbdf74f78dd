using System.Text;

namespace TemporalSql.SqlServer.Tests.Tool;

/// <summary>A statement as SqlClient sent it, with its parameters' declarations and values.</summary>
public sealed record Request(string Text, string Declarations, Dictionary<string, object?> Values)
{
    private const byte Batch = 1, Call = 3, Transaction = 14, Begin = 5, Commit = 7;
    private const byte NVarChar = 0xE7, DateTime2 = 0x2A, Bit = 0x68, Whole = 0x26;

    public bool Has(string words) => Text.Contains(words, StringComparison.Ordinal);

    /// <summary>Reads a message of TDS. A transaction's begin and end are given as their T-SQL.</summary>
    public static Request Read(byte kind, byte[] message)
    {
        using BinaryReader body = new(new MemoryStream(message[BitConverter.ToInt32(message)..]));
        return kind switch
        {
            Batch => new(Characters(body, message.Length), "", []),
            Call => ReadCall(body),
            Transaction => new(
                body.ReadUInt16() switch { Begin => "begin transaction", Commit => "commit", _ => "rollback" }, "", []),
            _ => throw new NotSupportedException($"A message of kind {kind}."),
        };
    }

    /// <summary>A call of sp_executesql, whose first two arguments are the text and the declarations.</summary>
    private static Request ReadCall(BinaryReader body)
    {
        body.ReadBytes(6);
        List<(string Name, object? Value)> arguments = [];
        while (body.BaseStream.Position < body.BaseStream.Length)
        {
            string name = Characters(body, 2 * body.ReadByte());
            body.ReadByte();
            arguments.Add((name, body.ReadByte() switch
            {
                NVarChar => ReadText(body),
                Bit => body.ReadBytes(3)[2] == 1,
                Whole when body.ReadBytes(2) is [_, sizeof(long)] => body.ReadInt64(),
                DateTime2 => ReadTime(body.ReadBytes(10)),
                byte other => throw new NotSupportedException($"A parameter of type {other}."),
            }));
        }

        return new((string)arguments[0].Value!, (string)arguments[1].Value!, arguments[2..].ToDictionary());
    }

    private static string? ReadText(BinaryReader body)
    {
        body.ReadBytes(7);
        return body.ReadInt16() is >= 0 and var length ? Characters(body, length) : null;
    }

    // After the scale and the length come five bytes of ticks and three of days.
    private static DateTime ReadTime(byte[] value) =>
        new DateTime(BitConverter.ToInt64([.. value[2..7], 0, 0, 0])).AddDays(BitConverter.ToInt32([.. value[7..], 0]));

    private static string Characters(BinaryReader body, int bytes) => Encoding.Unicode.GetString(body.ReadBytes(bytes));
}
