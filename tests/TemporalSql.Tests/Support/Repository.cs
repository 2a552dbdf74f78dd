using System.Reflection;

namespace TemporalSql.Tests.Support;

public static class Repository
{
    public const string TargetFramework = "net11.0";

    /// <summary>The build configuration of the tests, and so of the projects that they reference.</summary>
    public static string Configuration { get; } =
        typeof(Repository).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>()!.Configuration;

    public static string Root { get; } = Find(new DirectoryInfo(AppContext.BaseDirectory));

    private static string Find(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "TemporalSql.sln")) ? folder.FullName : Find(folder.Parent!);
}
