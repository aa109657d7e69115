using TiledPlanner.Core.Flights;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Space;

namespace TiledPlanner.Core.Tests.Flights;

public sealed class SegmentWalkTests
{
    private static readonly Grid Small = new(new Point3(0, 0, 90), 10, 4, 4, 2);

    [Fact]
    public void A_leg_through_a_corner_touches_neither_side_cell() =>
        Assert.Equal([new(0, 0, 0), new(1, 1, 0)], Walk(Small, new(3, 7, 95), new(17, 13, 95)).Select(piece => piece.Cell));

    [Fact]
    public void A_leg_that_misses_a_corner_by_a_hair_touches_one() =>
        Assert.Equal(
            [new(0, 0, 0), new(1, 0, 0), new(1, 1, 0)], Walk(Small, new(5.0001, 5, 95), new(15, 15, 95)).Select(piece => piece.Cell));

    [Fact]
    public void A_leg_in_a_face_belongs_to_the_upper_cell_and_on_the_ceiling_to_the_top_layer() =>
        Assert.Equal([new(1, 1, 1), new(1, 0, 1)], Walk(Small, new(10, 20, 110), new(10, 0, 110)).Select(piece => piece.Cell));

    [Fact]
    public void Only_the_part_inside_the_region_is_walked()
    {
        var pieces = Walk(Small, new(-1e7, 5, 95), new(1e7, 5, 95));

        Assert.Equal(4, pieces.Count);
        Assert.Equal(1e7, pieces[0].FromM, 1e-6);
        Assert.Equal(1e7 + 40, pieces[^1].ToM, 1e-6);
    }

    [Theory]
    [InlineData(10, 0)]
    [InlineData(0.7, -1234.1)]
    public void Agrees_with_clipping_against_every_cell(double cellM, double minM)
    {
        var random = new Random(1);
        var grid = new Grid(new Point3(minM, minM, 90), cellM, 6, 5, 3);
        for (var i = 0; i < 4000; i++)
        {
            // Coarse lattices put many legs on faces, edges and corners.
            var parts = new[] { 1, 2, 10, 1000 }[i % 4];
            double Pick(double min, int cells) => min + (cellM * random.Next(-parts, ((cells + 1) * parts) + 1) / parts);
            var (from, to) = (new Point3(Pick(minM, 6), Pick(minM, 5), Pick(90, 3)), new Point3(Pick(minM, 6), Pick(minM, 5), Pick(90, 3)));

            var (expected, actual) = (PlainWalk.Pieces(grid, from, to), Walk(grid, from, to));

            Assert.Equal(expected.Select(piece => piece.Cell), actual.Select(piece => piece.Cell));
            Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First.LengthM, pair.Second.LengthM, 1e-6));
        }
    }

    [Fact]
    public void The_integer_walk_between_centres_meets_the_same_cells()
    {
        var random = new Random(2);
        var grid = new Grid(new Point3(-333.3, 12.1, 30), 3.3, 2000, 1500, 9);
        for (var i = 0; i < 1000; i++)
        {
            var reach = i % 10 == 0 ? 1500 : 9;
            Cell Pick() => new(random.Next(reach), random.Next(reach), random.Next(9));
            var (from, to) = (Pick(), Pick());
            var seen = new Recorder([]);

            Assert.True(CentreWalk.IsCovered(from, to, ref seen));

            Assert.True(seen.Cells.SetEquals(Walk(grid, grid.CentreOf(from), grid.CentreOf(to)).Skip(1).Select(piece => piece.Cell)));
        }
    }

    // Half a million faces is the longest route. Slopes such as 1 in 3 pass through corners, and their neighbours just miss them.
    [Theory]
    [InlineData(519_999, 173_333, 0)]
    [InlineData(-519_999, 173_332, 3)]
    [InlineData(519_997, -519_999, -1)]
    public void The_integer_walk_is_exact_on_the_longest_leg(int dx, int dy, int dz)
    {
        var seen = new Recorder([]);

        Assert.True(CentreWalk.IsCovered(default, new Cell(dx, dy, dz), ref seen));

        var expected = new[] { dx, dy, dz }.Select(Math.Abs).SelectMany(faces => Enumerable.Range(1, faces).Select(
            face => new Cell(Passed(dx, face, faces), Passed(dy, face, faces), Passed(dz, face, faces))));
        Assert.True(seen.Cells.SetEquals(expected));

        static int Passed(int span, long face, long faces) =>
            Math.Sign(span) * (int)(((((2 * face) - 1) * Math.Abs(span)) + faces) / (2 * faces));
    }

    [Fact]
    public void A_score_joins_an_outage_across_a_waypoint_and_counts_changes_of_station()
    {
        var trace = new Trace(Small, [new(5, 5, 95), new(25, 5, 95), new(25, 25, 95)]);
        CellReading[] readings =
            [new(5, 0), new(1, 1), new(float.NegativeInfinity, -1), new(float.NegativeInfinity, -1), new(4, 1), new(4, 0)];

        var score = trace.Score(readings, targetDb: 3);

        Assert.Equal([new(new Point3(10, 5, 95), AlongM: 5, LengthM: 20)], score.Outages.AsEnumerable());
        Assert.Equal((double.NegativeInfinity, 2), (score.MinSinrDb, score.Handovers));
    }

    private static List<LegPiece> Walk(Grid grid, Point3 from, Point3 to) => [.. new SegmentWalk(grid, from, to)];

    private readonly record struct Recorder(HashSet<Cell> Cells) : ICellStates
    {
        public CellState At(int x, int y, int z)
        {
            Cells.Add(new Cell(x, y, z));
            return CellState.Covered;
        }
    }
}
