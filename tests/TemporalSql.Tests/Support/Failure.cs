namespace TemporalSql.Tests.Support;

public static class Failure
{
    /// <summary>Expects a call to throw just this type, with a message that holds every part.</summary>
    public static async Task SaysAsync<TError>(Func<Task> call, params string[] parts)
        where TError : Exception
    {
        string message = (await Assert.ThrowsAsync<TError>(call)).Message;
        Assert.All(parts, part => Assert.Contains(part, message));
    }
}
