using System.Security.Cryptography;
using System.Text;
using TiledPlanner.Core.Routing;
using TiledPlanner.Core.Space;

namespace TiledPlanner.Core.Tests.Routing;

/// <summary>
/// A grid has many equally short paths, and an upgrade must not move a mission from one to another. The digests are those of the
/// paths that commit 14bd77c gives.
/// </summary>
public class TieBreakTests
{
    [Theory]
    [InlineData(RouteMode.Exact, 9, 1, 0.1, "3b5c667f431c98db")]
    [InlineData(RouteMode.Exact, 17, 3, 0.5, "7fa523a7b954752b")]
    [InlineData(RouteMode.Fast, 9, 1, 0.1, "db85b3f83037116a")]
    [InlineData(RouteMode.Fast, 17, 3, 0.5, "d9774a3a536ae27c")]
    public async Task Of_equally_short_paths_a_route_takes_the_one_that_earlier_releases_took(
        RouteMode mode, int tileSide, int layers, double holes, string digest)
    {
        var (random, box) = (new Random(tileSide), new CellBox(0, 0, 0, 9 * tileSide, 8 * tileSide, layers));
        var map = await TestMap.BuildAsync(box, _ => random.NextDouble() < holes ? TestMap.Hole : TestMap.Covered, tileSide);

        var answers = await Task.WhenAll(random.GetItems(map.CoveredCells().ToArray(), 200).Chunk(2)
            .Select(ends => map.Planner.PlanAsync(TestMap.Request(ends[0], ends[1]) with { Mode = mode })));

        var cells = answers.OfType<FoundRoute>().SelectMany(map.CellsOf).Select(cell => $"{cell.X},{cell.Y},{cell.Z}");
        Assert.Equal(digest, Convert.ToHexStringLower(SHA256.HashData(Encoding.ASCII.GetBytes(string.Join(' ', cells))), 0, 8));
    }
}
