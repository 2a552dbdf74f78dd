using Npgsql;
using TemporalSql.Tests.DropIn;

namespace TemporalSql.Tests.Ado;

/// <summary>What a <see cref="Player"/> may send. Rows come in a fixed order, since a reader may stop early.</summary>
internal static class Script
{
    public const string Overlap = "s < @to and e > @from";

    /// <summary>Reads that a cache can answer.</summary>
    public static readonly string[] PlainReads =
    [
        $"select id, guest, s, e from b where {Overlap} order by id",
        "select * from b where s <= @from and (e is null or e > @from) order by id desc",
        $"select count(*) from b where {Overlap}",
        $"select guest, id from b where {Overlap} and room = @room order by id limit 3",
    ];

    public static readonly string[] Reads =
    [
        "select id, e from b where s::date <= @from::date and e::date >= @from::date order by id",
        "select id from b where s < '2024-03-05 12:00' and e > '2024-03-05 10:00' order by id",
        $"select room from rooms r where not exists (select from b where room = r.room and {Overlap}) order by 1",
        $"select * from v where {Overlap} order by id",
        $"select id from b where {Overlap} order by id for update",
    ];

    public static readonly string[] Writes =
    [
        $"update b set e = e + interval '10 minutes' where {Overlap} and room = @room",
        $"update b set guest = 'moved' where {Overlap} returning guest",
        $"delete from b where {Overlap} and id % 10 = @room",
        "insert into b (id, room, s, e) select max(id) + 1, @room, @from, @to from b returning id",
    ];

    /// <summary>They fail on being read, on being planned, on a row, or on a constraint.</summary>
    public static readonly string[] Mistakes =
    [
        $"select nope from b where {Overlap}",
        $"select id from b where {Overlap} and nope",
        $"select id from b where {Overlap} order by id limit -1",
        $"select id from b where {Overlap} and room = @missing",
        $"select sum(1 / (room - room)) from b where {Overlap}",
        $"update b set room = 9 where {Overlap}",
        $"update b set room = room / 0 where {Overlap}",
        $"delete from b where {Overlap} returning nope",
        "select from where",
    ];

    public static readonly string[] Settings =
    [
        "set search_path = HOME_front, HOME",
        "select set_config('search_path', 'HOME_front, HOME', true) is null",
        "set search_path = ''",
        "set timezone = 'Pacific/Apia'",
        "set local timezone = 'America/New_York'",
        "set role ROLE",
        "set local role ROLE",
        "set default_transaction_read_only = on",
        "set transaction read only",
        "set jit = off; set enable_nestloop = off; set plan_cache_mode = force_custom_plan",
        "create temp table b as select * from b where id between 100 and 300",
        "discard all",
        "reset all; reset role",
        "begin",
        "commit",
    ];

    public static readonly (string Do, string Undo)[] Migrations =
    [
        ("alter table b add extra int default 4", "alter table b drop extra"),
        ("alter table b rename guest to visitor", "alter table b rename visitor to guest"),
        ("alter table b alter guest type varchar", "alter table b alter guest type text"),
        ("revoke select on b from ROLE", "grant select on b to ROLE"),
        ("alter table b enable row level security", "alter table b disable row level security"),
        (
            "create or replace view v as select id, s - interval '1 day' as s, e from b",
            "create or replace view v as select id, s, e from b where room <> 1"),
    ];

    /// <summary>Shows a setting that a rewritten statement left behind.</summary>
    public const string ChangedSettings =
        "select name, setting from pg_settings where setting <> reset_val and source = 'session' order by name";

    public static string Statement(Seeded random) => random.Pick(random.Pick(
        PlainReads, PlainReads, PlainReads, PlainReads, PlainReads, Reads, Reads, Writes, Writes, Mistakes));

    /// <summary>Now and then the window is empty, NULL or of the wrong type.</summary>
    public static NpgsqlParameter[] Parameters(Seeded random)
    {
        int hour = random.Next(CsCheck.Gen.Int[0, 180]);
        DateTime from = new DateTime(2024, 3, 2, 0, 0, 0, DateTimeKind.Utc).AddHours(hour);
        object to = random.OneIn(15) ? random.Pick<object>(from.AddDays(-1), DBNull.Value, 5) : from.AddHours(3);
        return [new("from", from), new("to", to), new("room", random.Pick(1, 2, 3))];
    }
}
