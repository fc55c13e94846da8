using LsvStream.Quant.Simulation;

namespace LsvStream.Quant.Tests.Simulation;

public sealed class BlockRunnerTests
{
    [Fact]
    public void Every_block_of_every_batch_runs_exactly_once()
    {
        using var runner = new BlockRunner();
        var runs = new int[37];

        for (var batch = 0; batch < 2000; batch++)
            runner.Run(runs.Length, (block, worker) => runs[block] += worker < runner.Workers ? 1 : 0);

        Assert.All(runs, count => Assert.Equal(2000, count));
    }

    [Fact]
    public void A_blocks_exception_reaches_the_caller()
    {
        using var runner = new BlockRunner();

        Assert.Throws<ArgumentOutOfRangeException>(
            () => runner.Run(64, (block, _) => ArgumentOutOfRangeException.ThrowIfEqual(block, 40)));
    }
}
