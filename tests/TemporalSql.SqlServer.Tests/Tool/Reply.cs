using System.Text;

namespace TemporalSql.SqlServer.Tests.Tool;

/// <summary>Spells a server's answers as the tokens of TDS.</summary>
public static class Reply
{
    private static readonly byte[] Collation = [0x09, 0x04, 0xD0, 0x00, 0x34];

    /// <summary>A version, and that there is no encryption.</summary>
    public static byte[] Greeting => [0, 0, 11, 0, 6, 1, 0, 17, 0, 1, 0xFF, 16, 0, 0, 0, 0, 0, 2];

    public static byte[] Began => Token(0xE3, [8, 8, .. BitConverter.GetBytes(1L), 0]);

    public static byte[] Ended => Token(0xE3, [10, 0, 8, .. BitConverter.GetBytes(1L)]);

    public static byte[] Done => End(0);

    public static byte[] Cancelled => End(0x20);

    public static byte[] LoggedIn(string database) =>
    [
        .. Token(0xE3, [1, .. Name(database), 0]),
        .. Token(0xE3, [7, 5, .. Collation, 0]),
        .. Token(0xAD, [1, 0x74, 0, 0, 4, .. Name("Fake"), 16, 0, 0, 0]),
    ];

    public static byte[] Error(int number, string message) => Token(0xAA, Message(number, 16, message));

    public static byte[] Notice(string message) => Token(0xAB, Message(50000, 0, message));

    /// <summary>One result. The first row's values give the columns their types, and a null there is text.</summary>
    public static byte[] Rows(string columns, params object?[][] rows) =>
    [
        0x81, .. Short(columns.Split(' ').Length),
        .. columns.Split(' ').SelectMany((name, i) => Column(name, rows[0][i])),
        .. rows.SelectMany(row => row.SelectMany(Cell).Prepend((byte)0xD1)),
        .. End(1),
    ];

    private static byte[] Column(string name, object? first) => [0, 0, 0, 0, 1, 0, .. TypeOf(first), .. Name(name)];

    private static byte[] TypeOf(object? value) => value switch
    {
        bool => [0x68, 1],
        int => [0x26, 4],
        long => [0x26, 8],
        _ => [0xE7, .. Short(8000), .. Collation],
    };

    private static byte[] Cell(object? value) => value switch
    {
        bool bit => [1, Convert.ToByte(bit)],
        int number => [4, .. BitConverter.GetBytes(number)],
        long number => [8, .. BitConverter.GetBytes(number)],
        string text => [.. Short(2 * text.Length), .. Encoding.Unicode.GetBytes(text)],
        _ => Short(-1),
    };

    private static byte[] Message(int number, byte severity, string text) =>
    [
        .. BitConverter.GetBytes(number), 1, severity, .. Short(text.Length), .. Encoding.Unicode.GetBytes(text),
        .. Name(""), .. Name(""), .. BitConverter.GetBytes(1),
    ];

    private static byte[] End(byte status) => [0xFD, status, .. new byte[11]];

    private static byte[] Token(byte kind, byte[] body) => [kind, .. Short(body.Length), .. body];

    private static byte[] Name(string text) => [(byte)text.Length, .. Encoding.Unicode.GetBytes(text)];

    private static byte[] Short(int value) => BitConverter.GetBytes((short)value);
}
