using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Space;
using TiledPlanner.Core.Tiles;
using static System.FormattableString;

namespace TiledPlanner.Core.Routing;

/// <summary>In the order in which their faults are reported.</summary>
internal enum PointRole
{
    Start,
    Goal,
    Via,
}

/// <summary>A request's start, goal or via point (numbered from 1), placed in the region.</summary>
internal sealed record RoutePoint(PointRole Role, int Number, Point3 Point, Cell Cell, bool HasAltitude)
{
    /// <summary>Set by <see cref="ReadAsync"/>.</summary>
    public CellReading Reading { get; private init; }

    public bool IsCovered(Criteria criteria) => Reading.IsCovered(criteria.TargetDb);

    public static RoutePoint Locate(PointRole role, int number, Position position, MapInfo map)
    {
        var (ground, altitude) = position switch
        {
            LocalPosition local => (new Point2(local.X, local.Y), local.Z),
            GeoPosition geo when map.Plane is { } plane =>
                (Math.Abs(geo.Lat) <= 90 ? plane.ToLocal(geo.Lat, geo.Lon) : new Point2(double.NaN, double.NaN), geo.Alt),
            _ => throw new BadInputException(
                "bad_point",
                $"{NameOf(role, number)} is given as latitude and longitude, but this local scenario has no \"origin\": give x, y and z."),
        };
        var (grid, name) = (map.Grid, NameOf(role, number));
        if (grid.CellAt(new Point3(ground.X, ground.Y, grid.Min.Z)) is not { } column)
        {
            throw new BadInputException("outside_region", OutsideMessage(name, position, map));
        }

        var z = ZOf(name, altitude, position.AmslM, map.GroundZ(ground.X, ground.Y), map);
        var point = new Point3(ground.X, ground.Y, z ?? grid.CentreOf(column).Z);
        if (grid.CellAt(point) is { } cell)
        {
            return new RoutePoint(role, number, point, cell, z is not null);
        }

        var band = map.LayersAt(column.X, column.Y);
        throw new BadInputException("outside_region", map.Terrain is null
            ? Invariant($"{name} is at an altitude of {point.Z} m, outside the band from {grid.Min.Z} to {grid.Max.Z} m.")
            : $"{name} {Spell(point, map)} lies outside the band. "
                + FreeHeights(point, Enumerable.Range(0, grid.Nz).Select(band.Contains), map));
    }

    /// <summary>Reads each point's cell. A point without an altitude gets the lowest unblocked layer there.</summary>
    public static async Task<RoutePoint[]> ReadAsync(TileRounds rounds, List<RoutePoint> points)
    {
        var cells = new List<Cell>();
        foreach (var point in points)
        {
            for (var layer = 0; layer < LayersOf(point); layer++)
            {
                cells.Add(point.Cell with { Z = point.Cell.Z + layer });
            }
        }

        var readings = await CellReader.ReadAsync(rounds, cells.ToArray()).ConfigureAwait(false);
        var read = new RoutePoint[points.Count];
        for (int i = 0, first = 0; i < read.Length; first += LayersOf(points[i++]))
        {
            // Failing a layer that may be flown, one that only a limit forbids tells more than a blocked one.
            var chosen = Array.FindIndex(readings, first, LayersOf(points[i]), reading => !float.IsNaN(reading.EffectiveDb));
            chosen = chosen >= 0
                ? chosen
                : Math.Max(first, Array.FindIndex(readings, first, LayersOf(points[i]), reading => !reading.IsBlocked));
            var place = points[i].HasAltitude ? points[i].Point : points[i].Point with { Z = rounds.Grid.CentreOf(cells[chosen]).Z };
            read[i] = points[i] with { Point = place, Cell = cells[chosen], Reading = readings[chosen] };
        }

        return read;

        int LayersOf(RoutePoint point) => point.HasAltitude ? 1 : rounds.Grid.Nz;
    }

    /// <summary>A sentence on the heights above the ground at which a point's column is free.</summary>
    /// <param name="isFree">For each layer.</param>
    public static string FreeHeights(Point3 point, IEnumerable<bool> isFree, MapInfo map)
    {
        var (ranges, first, floorM) = (new List<string>(), -1, map.Grid.Min.Z - map.GroundZ(point.X, point.Y));
        foreach (var (layer, free) in isFree.Append(false).Index())
        {
            if (!free && first >= 0)
            {
                // Rounded inwards, and short of the top face, which belongs to the cell above.
                var (lowM, highM) = (floorM + (first * map.Grid.CellM), floorM + (layer * map.Grid.CellM));
                ranges.Add(Invariant($"from {Math.Ceiling((lowM * 10) + 1e-6) / 10} to {Math.Floor((highM * 10) - 1e-6) / 10} m"));
            }

            first = !free ? -1 : first < 0 ? layer : first;
        }

        return ranges.Count > 0 ? $"There, heights {string.Join(" and ", ranges)} above the ground are free."
            : map.Terrain?.Ground.IsVoidAt(point.X, point.Y) is true ? "No height is free there: the elevation model has a void."
            : "No height is free there.";
    }

    /// <summary>A place as the scenario's users write it, with its height above the ground.</summary>
    public static string Spell(Point3 point, MapInfo map) =>
        map is { IsGeographic: true, Plane: { } plane } && plane.ToGeographic(point.X, point.Y) is var (lat, lon)
        ? Invariant($"({lat:0.######}, {lon:0.######}, {point.Z - map.GroundZ(point.X, point.Y):0.###} m)")
        : Invariant($"({point.X:0.###}, {point.Y:0.###}, {point.Z - map.GroundZ(point.X, point.Y):0.###})");

    /// <summary>For the beginning of a sentence: "The start (5, 5, 95)".</summary>
    public string Describe(MapInfo map) => $"{NameOf(Role, Number)} {Spell(Point, map)}";

    /// <summary>The z of a point that has a height, an altitude above sea level, or both as in an answer. Null if it has neither.</summary>
    private static double? ZOf(string name, double? heightM, double? amslM, double groundZ, MapInfo map)
    {
        const double RoundingM = 0.05;
        if (amslM is null)
        {
            return groundZ + heightM;
        }

        var z = map.Terrain is not null ? amslM : amslM - (map.GroundAmslM ?? throw new BadInputException(
            "bad_point",
            $"{name} has \"amsl\", but the scenario has neither \"terrain\" nor \"ground_amsl\": give its height above the ground."));
        return !(Math.Abs(z.Value - groundZ - heightM ?? 0) > RoundingM) ? z : throw new BadInputException(
            "bad_point",
            Invariant($"{name} is {heightM} m above the ground, but its \"amsl\" of {amslM} m is {z - groundZ:0.##} m above it. ")
            + "Give one of them.");
    }

    private static string NameOf(PointRole role, int number) => role switch
    {
        PointRole.Start => "The start",
        PointRole.Goal => "The goal",
        _ => Invariant($"Via point {number}"),
    };

    private static string OutsideMessage(string name, Position position, MapInfo map)
    {
        var (min, max) = (map.Grid.Min, map.Grid.Max);
        if (position is not GeoPosition geo || map.Plane is not { } plane)
        {
            var local = (LocalPosition)position;
            return Invariant(
                $"{name} (x {local.X}, y {local.Y}) lies outside the region: x from {min.X} to {max.X}, y from {min.Y} to {max.Y}.");
        }

        var (south, west) = plane.ToGeographic(min.X, min.Y);
        var (north, east) = plane.ToGeographic(max.X, max.Y);
        var swapped = plane.ToLocal(geo.Lon, geo.Lat);
        return Invariant($"{name} (lat {geo.Lat}, lon {geo.Lon}) lies outside the region: ")
            + Invariant($"lat from {south:0.####} to {north:0.####}, lon from {west:0.####} to {east:0.####}.")
            + (map.Grid.CellAt(new Point3(swapped.X, swapped.Y, min.Z)) is null
                ? ""
                : " It would fit with latitude and longitude swapped.");
    }
}
