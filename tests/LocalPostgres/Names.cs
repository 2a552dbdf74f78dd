using System.Security.Cryptography;

namespace TemporalSql.LocalPostgres;

/// <summary>Random names and passwords that need no quoting.</summary>
public static class Names
{
    public static string Unique(string prefix) => prefix + RandomNumberGenerator.GetHexString(10, lowercase: true);

    public static string Secret() => RandomNumberGenerator.GetHexString(32, lowercase: true);
}
