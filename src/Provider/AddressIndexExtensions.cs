using System.Net;

namespace TemporalSql;

/// <summary>The typed API for indexes whose bounds are IP addresses.</summary>
public static class AddressIndexExtensions
{
    /// <summary>
    /// Names an index on <c>inet</c> or <c>cidr</c> columns to query. Its windows take an <see cref="IPAddress"/> or an
    /// <see cref="IPNetwork"/>, and its periods come as <see cref="IPBound"/>.
    /// </summary>
    /// <typeparam name="T"><see cref="IPAddress"/>.</typeparam>
    /// <param name="db">The data source.</param>
    /// <param name="name">The name that <c>create_index</c> returned, or <c>schema.name</c>.</param>
    public static TemporalIndex<IPBound> Index<T>(this TemporalDataSource db, string name)
        where T : IPAddress
    {
        ArgumentNullException.ThrowIfNull(db);
        return db.Index<IPBound>(name);
    }
}
