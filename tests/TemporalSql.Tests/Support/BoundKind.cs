namespace TemporalSql.Tests.Support;

/// <summary>A type of bound with limits or an order of its own, and the values that try those.</summary>
/// <param name="Type">The columns' type.</param>
/// <param name="Ordinary">SQL for the ordinary value number <c>n</c>, which rises with n from 0 to 2,000.</param>
/// <param name="Awkward">Values, with commas between.</param>
public sealed record BoundKind(string Type, string Ordinary, string Awkward)
{
    private const string Addresses = """
        case when n < 500 then inet '10.0.0.0' + n * n
             when n < 1000 then inet '::ffff:1.2.3.0' + (n - 500)
             when n < 1500 then inet '2001:db8::' + (n - 1000) * 1000
             else format('2a00:%s::', to_hex(n))::inet end
        """;

    private const string Networks = "0.0.0.0/0,0.0.0.0,10.0.0.0/8,10.0.0.255,10.0.1.0,255.255.255.255,::/0,"
        + "::ffff:1.2.3.4,2001:db8::/32,2001:db8::7fff:ffff:ffff:ffff,ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff";

    public static BoundKind Of(string type) => type switch
    {
        "time" => new(type, "time '06:00' + n * interval '30 seconds'",
            "00:00,00:00:00.000001,09:00,09:30,23:59:59.999999,24:00"),
        "smallint" => new(type, "n * 10 - 9000", "-32768,-32767,0,25,32766,32767"),
        "inet" => new(type, Addresses, Networks + ",10.200.0.1/8,::"),
        _ => new(type, Addresses, Networks),
    };

    /// <summary>
    /// Makes <c>points (v)</c> of the awkward values and NULL, and the table <c>t</c> of ordinary rows. Once that has
    /// its index, it gains a row for each pair of points.
    /// </summary>
    public string Tables(string options) => $"""
        create table points as select v::{Type} from unnest(string_to_array('{Awkward}', ',') || null::text) v;
        create function nth(n integer) returns {Type} language sql return {Ordinary};
        create table t (id serial primary key, room int, w int, s {Type}, e {Type});
        insert into t (room, w, s, e)
        select i % 3, i % 11, nth(i), nth(i + i % 23) from generate_series(0, 1950, 13) i;
        select temporalsql.create_index('t', 's', 'e', {options});
        insert into t (room, w, s, e) select 3, row_number() over () % 7, a.v, b.v from points a, points b;
        """;
}
