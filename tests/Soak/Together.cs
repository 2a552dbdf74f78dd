namespace TemporalSql.Soak;

public static class Together
{
    /// <summary>
    /// Waits for all the tasks, but fails with the first that does: the others may be waiting for it.
    /// </summary>
    public static async Task RunAsync(params IEnumerable<Task> tasks)
    {
        await foreach (Task task in Task.WhenEach(tasks))
        {
            await task;
        }
    }
}
