using System.Collections;
using System.Data.Common;
using System.Net;
using System.Numerics;
using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;
using Dapper;
using Npgsql;
using TemporalSql.Tests.DropIn;

namespace TemporalSql.Tests.Caching;

/// <summary>Compares a reader from the cache with the driver's, for each column type, CLR type and getter.</summary>
public sealed class CachedReaderTests(Server server) : DropInTest(server)
{
    private static readonly Type[] ValueTypes =
    [
        typeof(bool), typeof(byte), typeof(sbyte), typeof(short), typeof(ushort), typeof(int), typeof(uint),
        typeof(long), typeof(ulong), typeof(Int128), typeof(Half), typeof(float), typeof(double), typeof(decimal),
        typeof(BigInteger), typeof(char), typeof(Guid), typeof(DateTime), typeof(DateTimeOffset), typeof(DateOnly),
        typeof(TimeOnly), typeof(TimeSpan), typeof(DayOfWeek), typeof(JsonElement), typeof(ReadOnlyMemory<char>),
        typeof(Memory<char>), typeof(ArraySegment<char>), typeof(ReadOnlyMemory<byte>), typeof(Memory<byte>),
        typeof(ArraySegment<byte>),
    ];

    private static readonly Type[] ClrTypes =
    [
        .. ValueTypes, .. ValueTypes.Select(type => typeof(Nullable<>).MakeGenericType(type)), typeof(object),
        typeof(string), typeof(char[]), typeof(byte[]), typeof(Stream), typeof(MemoryStream), typeof(TextReader),
        typeof(StringReader), typeof(IPAddress), typeof(JsonDocument), typeof(IComparable),
    ];

    // The data offset, buffer offset and length, for a buffer of eight elements.
    private static readonly (long, int, int)[] Slices =
        [(99, 0, 4), (0, 0, 8), (1, 2, 3), (0, 8, 0), (-1, 0, 1), (0, 9, 0), (0, 4, 5), (0, 0, -1)];

    // The column type and its values.
    private static readonly (string Type, string Values)[] Columns =
    [
        ("smallint", "0, 7, -300, 32767"),
        ("integer", "0, 200, -2147483648, 16777217"),
        ("bigint", "3, -1, 5000000000, 9223372036854775807"),
        ("boolean", "true, false"),
        ("real", "0.1, '-0', 'NaN', '-Infinity'"),
        ("float8", "0.1, '-0', 'NaN', 1e300"),
        ("numeric", "0, 0.000, 12.50, -4, 10000, 0.00001, -123456789.0123, 100000000.0000, 99999999999999999999999999"),
        ("uuid", "'00112233-4455-6677-8899-aabbccddeeff'"),
        ("text", "'a', 'héllo wörld', '😀x', ''"),
        ("varchar(9)", "'x ', '1'"),
        ("date", "'2024-02-29', '0001-01-01', 'infinity', '-infinity'"),
        ("timestamp", "'1999-12-31 23:59:59.999999', 'infinity', '-infinity'"),
        ("timestamptz", "'2024-03-05 10:00+02', 'infinity', '-infinity'"),
    ];

    [Fact]
    public async Task Getters_ForEveryColumnAndClrType_MatchDriver()
    {
        string[] names = [.. Columns.Select((_, i) => $"c{i}")];
        foreach (((string type, string values), string name) in Columns.Zip(names))
        {
            await Sql.ExecuteAsync($"""
                alter table b add {name} {type};
                update b set {name} = (array[{values}]::{type}[])[id] where id <= 10
                """);
        }

        TemporalConnection db =
            await OpenAsync(options => options.Cache("b_time", cache => Array.ForEach(names, cache.Columns.Add)));
        await AssertGettersMatchAsync(
            db, $"select {string.Join(", ", names)} from b where s < '2024-03-01 05:30Z' and id <= 10 order by id");
    }

    [Fact]
    public async Task Getters_ForTimeBounds_MatchDriver()
    {
        await Sql.ExecuteAsync("""
            create table shifts (id int primary key, s time, e time);
            insert into shifts values (1, '00:00', '24:00'), (2, '09:30:00.000001', null);
            select temporalsql.track_changes(temporalsql.create_index('shifts', 's', 'e'));
            """);
        TemporalConnection db = await OpenAsync(options => options.Cache("shifts_time"));
        await AssertGettersMatchAsync(db, "select s, e from shifts where s <= '12:00' order by id");
    }

    [Fact]
    public async Task Filter_WithNegationAndNulls_MatchesServer()
    {
        await Sql.ExecuteAsync("""
            alter table b add n numeric, add f float8, add u uuid, add flag boolean;
            update b set n = (array[1.50, -2, 1e40, 'NaN', null]::numeric[])[id % 5 + 1],
                f = (array[0, '-0', 'NaN', null]::float8[])[id % 4 + 1], flag = nullif(id % 3, 2) = 1,
                u = case when id % 6 > 0 then md5((id % 6)::text)::uuid end, room = nullif(room, 4);
            """);
        TemporalConnection db = await OpenAsync(options => options.Cache(
            "b_time", cache => Array.ForEach(["n", "f", "u", "flag", "guest"], cache.Columns.Add)));
        const string Uuid = "'c81e728d-9d4c-2f63-6f06-7f89cc14862c'";
        string[] conditions =
        [
            .. from comparison in (string[])["=", "<>", "<", "<=", ">", ">="]
               from operands in (string[])["room # 2", "n # 1.5", "f # 0", $"u # {Uuid}", "coalesce(room, 2) # 2"]
               select operands.Replace("#", comparison),
            "flag", "room in (1, null)", "room between 1 and 2 or n is null", "guest = 'guest 212' and flag",
        ];
        foreach (string condition in conditions.Concat(conditions.Select(condition => $"not ({condition})")))
        {
            string query = $"select id from b where s < '2024-03-06 00:00Z' and ({condition}) order by id";
            Assert.Equal(await Sql.QueryAsync<int>(query), await db.QueryAsync<int>(query));
            Assert.True(Routes.Taken.Last().Route == StatementRoute.Memory, $"{condition}: {Routes.Taken.Last()}");
        }
    }

    private static async Task<List<string>> ReadAllGettersAsync(DbConnection connection, string query)
    {
        List<string> results = [];
        HashSet<(int, MethodInfo)> unsupported = [];
        await using DbDataReader reader = await connection.ExecuteReaderAsync(query);
        void Record(string getter, Func<object?> read)
        {
            try
            {
                results.Add($"{getter}: {FormatValue(read())}");
            }
            catch (Exception error)
            {
                // The provider does not reference Npgsql, which throws its own type for an empty string read as Char.
                Exception cause = error is TargetInvocationException ? error.InnerException! : error;
                string type = cause.GetType().Name.Replace(nameof(NpgsqlException), nameof(InvalidCastException));
                results.Add($"{getter}: {type}");
            }
        }

        MethodInfo[] getters =
        [
            .. typeof(DbDataReader).GetMethods().Where(method =>
                method.Name.StartsWith("Get", StringComparison.Ordinal) && !method.IsGenericMethod
                && method.GetParameters() is [{ ParameterType.Name: nameof(Int32) }]),
            .. ClrTypes.Select(type => typeof(DbDataReader).GetMethod("GetFieldValue")!.MakeGenericMethod(type)),
        ];
        Record("GetOrdinal", () => reader.GetOrdinal(""));
        for (int row = 0; await reader.ReadAsync(); row++)
        {
            Record("GetValues", () => reader.GetValues(null!));
            foreach (int i in Enumerable.Range(0, reader.FieldCount))
            {
                void RecordField(string getter, Func<object?> read)
                {
                    // Moving to another column resets the driver's position within a field.
                    _ = reader.IsDBNull((i + 1) % reader.FieldCount);
                    Record($"row {row}, {reader.GetDataTypeName(i)} {getter}", read);
                }

                foreach ((long offset, int start, int length) in Slices)
                {
                    (byte[] bytes, char[] chars) = (new byte[8], new char[8]);
                    string slice = $"({offset}, {start}, {length})";
                    RecordField($"GetBytes{slice}", () => (reader.GetBytes(i, offset, bytes, start, length), bytes));
                    RecordField($"GetChars{slice}", () => (reader.GetChars(i, offset, chars, start, length), chars));
                }

                RecordField("byte count", () => reader.GetBytes(i, 0, null, 0, 0));
                RecordField("char count", () => reader.GetChars(i, 0, null, 0, 0));
                RecordField("async", () => reader.GetFieldValueAsync<object>(i).GetAwaiter().GetResult());

                // Exceptions are slow, so a getter that the first row rejects is not tried on later rows.
                foreach (MethodInfo getter in getters.Where(getter => !unsupported.Contains((i, getter))))
                {
                    RecordField($"{getter}", () => getter.Invoke(reader, [i]));
                    if (row == 0 && results[^1].EndsWith(nameof(InvalidCastException), StringComparison.Ordinal))
                    {
                        unsupported.Add((i, getter));
                    }
                }
            }
        }

        return results;
    }

    private static string FormatValue(object? value)
    {
        if (value is Stream stream)
        {
            using MemoryStream copy = new();
            using (stream)
            {
                stream.CopyTo(copy);
            }

            return Convert.ToHexString(copy.ToArray());
        }

        if (value is TextReader text)
        {
            using (text)
            {
                return text.ReadToEnd();
            }
        }

        return value?.GetType().Name + " " + value switch
        {
            ReadOnlyMemory<byte> bytes => Convert.ToHexString(bytes.Span),
            ITuple pair => $"{pair[0]} {FormatValue(pair[1])}",
            DateTime or DateTimeOffset or TimeOnly => $"{value:O}",
            IEnumerable items and not string => string.Join(',', items.Cast<object>().Select(FormatValue)),
            _ => value?.ToString(),
        };
    }

    private async Task AssertGettersMatchAsync(DbConnection cached, string query)
    {
        List<string> expected = await ReadAllGettersAsync(Sql, query);
        List<string> actual = await ReadAllGettersAsync(cached, query);
        Assert.Equal(StatementRoute.Memory, Routes.Pop());
        Assert.Equal(expected.Count, actual.Count);
        string[] differences =
            [.. expected.Zip(actual).Where(pair => pair.First != pair.Second).Select(pair => $"{pair}")];
        Assert.True(differences is [], $"{differences.Length} differ:\n{string.Join('\n', differences.Take(40))}");
    }
}
