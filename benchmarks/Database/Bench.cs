using Dapper;
using Npgsql;
using NpgsqlTypes;

namespace TemporalSql.Benchmarks.Database;

/// <summary>
/// One data set in one bound type, copied into a table for each kind of index so that no plan can borrow another's.
/// </summary>
internal sealed class Bench(NpgsqlConnection sql, string connectionString, string set, string type, int rows)
{
    /// <summary>A value, a type and a weight. The value is uniform, so a range's width is its share.</summary>
    public const string RankedColumns =
        "abs(hashint8(id)) % 1000000 as v, abs(hashint8(-id)) % 8 as kind, abs(hashint8(id + 7)) % 500 as w";

    /// <summary>An answer that every index holds by itself.</summary>
    public const string Covered = "(count(*) + coalesce(sum(id), 0))::bigint";

    public const string IndexScansOnly = "set enable_seqscan = off; set enable_bitmapscan = off; "
        + "set max_parallel_workers_per_gather = 0; set jit = off;";

    private readonly Dictionary<string, (double Seconds, long Bytes)> _built = [];

    public NpgsqlConnection Sql => sql;

    public string ConnectionString => connectionString;

    public string Set => set;

    public string Type => type;

    public int Rows => rows;

    public string Range => type == "bigint" ? "int8range" : "tstzrange";

    /// <summary>For another data set on the same server. Loading it ends this one.</summary>
    public Bench For(string otherSet, string otherType) => new(sql, connectionString, otherSet, otherType, rows);

    /// <summary>Replaces all the tables with one, named source.</summary>
    public void Load(Intervals data)
    {
        Report.Progress($"loading {data.Count:N0} {set} rows as {type}");
        sql.UnprepareAll();
        sql.Execute($"""
            reset all;
            select temporalsql.drop_index(name) from temporalsql.indexes;
            drop schema if exists bench cascade;
            create schema bench;
            create table source (id bigint, s {type}, e {type}, room int, note text)
            """);
        Copy("source", data, 0);
    }

    public void Copy(string table, Intervals data, long firstId)
    {
        using NpgsqlBinaryImporter copy = sql.BeginBinaryImport($"copy {table} from stdin (format binary)");
        for (int i = 0; i < data.Count; i++)
        {
            copy.WriteRow(firstId + i, Bound(data.Starts[i]), Bound(data.Ends[i]), i % 1000, "a note");
        }

        copy.Complete();
    }

    public object Bound(long second) =>
        second == Intervals.Open ? DBNull.Value : type == "bigint" ? second : Intervals.Origin.AddSeconds(second);

    /// <summary>The same contender on a busy server, where a transaction ends between any two of its queries.</summary>
    public Contender AmidCommits(Contender contender)
    {
        NpgsqlCommand commit = new("select pg_current_xact_id(), set_config('synchronous_commit', 'off', true)", sql);
        return contender with
        {
            Run = query =>
            {
                Race.Untimed(() => commit.ExecuteNonQuery());
                return contender.Run(query);
            },
        };
    }

    /// <summary>Builds the named table with its index, once. Every index covers id, s and e.</summary>
    public (double Seconds, long Bytes) Table(string name)
    {
        if (_built.TryGetValue(name, out (double, long) known))
        {
            return known;
        }

        // SP-GiST takes hours to build from rows in end order, so it alone gets them shuffled.
        Report.Progress($"building {name}");
        sql.Execute("reset all");
        string order = name == "spgist" ? "order by md5(id::text)" : "";
        sql.Execute($"create table {name} as table source {order}; alter table {name} add primary key (id)");
        sql.Execute($"vacuum analyze {name}");
        double seconds = Race.Seconds(() => sql.Execute(name switch
        {
            "ours" or "tracked" => $"select temporalsql.create_index('{name}', 's', 'e')",
            "ritree" => "select temporalsql.create_index('ritree', 's', 'e', layout => 'ritree')",
            "gist" or "spgist" => $"create index on {name} using {name} ({Range}(s, e)) include (s, e, id)",
            "btrees" => BTrees(name),
            "dropin" =>
                $"{BTrees(name)}; select temporalsql.track_changes(temporalsql.create_index('dropin', 's', 'e'))",
            _ => "select 1",
        }));
        sql.Execute($"analyze {name}");
        long bytes = sql.QuerySingle<long>($"select pg_indexes_size('{name}') - pg_relation_size('{name}_pkey')");
        return _built[name] = (seconds, bytes);
    }

    /// <summary>The FROM and WHERE that ask a table's own index for a window ($1, $2) or an instant ($1).</summary>
    public string Source(string table, bool instant) => (table, instant) switch
    {
        ("gist" or "spgist", true) => $"{table} where {Range}(s, e) @> $1",
        ("gist" or "spgist", false) => $"{table} where {Range}(s, e) && {Range}($1, $2)",
        ("btrees", true) => "btrees where s <= $1 and e > $1",
        ("btrees", false) => "btrees where s < $2 and e > $1",
        (_, true) => $"{table}_time_at($1)",
        (_, false) => $"{table}_time_overlapping($1, $2)",
    };

    /// <summary>Builds a table if need be, and warms it.</summary>
    public void Warm(string table)
    {
        Table(table);
        Touch(table);
    }

    /// <summary>
    /// Reads every page of some tables and their indexes, so that no timed query pays for first touching one.
    /// </summary>
    public void Touch(params string[] tables) => sql.Execute(
        """
        reset all;
        select public.pg_prewarm(r.id)
        from unnest(@tables::text[]::regclass[]) t (id),
             lateral (select t.id union all select indexrelid from pg_index where indrelid = t.id) r (id)
        """,
        new { tables });

    /// <summary>
    /// A statement whose first column is summed into the digest. A peer runs under several planner settings and keeps
    /// the best.
    /// </summary>
    public Contender[] Contenders(string name, string text, Intervals windows, bool prepared, bool peer)
    {
        // The comment keeps the driver from finding a prepared twin of an unprepared statement.
        NpgsqlCommand command = new(prepared ? text : text + " -- unprepared", sql);
        NpgsqlDbType boundType = type == "bigint" ? NpgsqlDbType.Bigint : NpgsqlDbType.TimestampTz;
        for (int i = 1; text.Contains($"${i}"); i++)
        {
            command.Parameters.Add(new NpgsqlParameter { NpgsqlDbType = boundType });
        }

        if (prepared)
        {
            command.Prepare();
        }

        const string Custom = "set plan_cache_mode = force_custom_plan;";
        const string Generic = "set plan_cache_mode = force_generic_plan;";
        string[] modes = !peer
            ? [""]
            : prepared ? [Custom, Custom + IndexScansOnly, Generic + IndexScansOnly] : ["", IndexScansOnly];
        return [.. modes.Select(mode => new Contender(name, Run, () => sql.Execute($"reset all; {mode}")))];

        long Run(int query)
        {
            for (int i = 0; i < command.Parameters.Count; i++)
            {
                command.Parameters[i].Value = Bound(i == 0 ? windows.Starts[query] : windows.Ends[query]);
            }

            using NpgsqlDataReader reader = command.ExecuteReader();
            long digest = 0;
            while (reader.Read())
            {
                digest += reader.IsDBNull(0) ? 0 : reader.GetInt64(0);
            }

            return digest;
        }
    }

    private static string BTrees(string table) =>
        $"create index on {table} (s, e) include (id); create index on {table} (e, s) include (id)";
}
