using System.Diagnostics;
using TemporalSql.LocalPostgres;

namespace TemporalSql.Tests.Packaging;

/// <summary>Runs the .NET SDK and its tools as a user would.</summary>
public static class Sdk
{
    public static string Dotnet(string folder, params string[] arguments) =>
        Tool.Run("dotnet", arguments, start => Prepare(start, folder));

    /// <summary>
    /// A build node that lives on would hold the pipes open, and the test runner's MSBuild settings are not a user's.
    /// </summary>
    public static void Prepare(ProcessStartInfo start, string folder)
    {
        start.WorkingDirectory = folder;
        RemoveVariables(start, "MSBUILD");
        start.Environment["MSBUILDDISABLENODEREUSE"] = "1";
    }

    public static void RemoveVariables(ProcessStartInfo start, string prefix) => start.Environment.Keys
        .Where(name => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase))
        .ToList()
        .ForEach(name => start.Environment.Remove(name));
}
