using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text.Json;
using TiledPlanner.Core.Maps;
using TiledPlanner.Core.Routing;
using TiledPlanner.Core.Space;

namespace TiledPlanner.Formats.Json;

/// <summary>A path's points. They are most of an answer, so they are spelt straight into bytes.</summary>
internal static class PathJson
{
    public const int MetreDecimals = 6;
    public const int DbDecimals = 3;

    // Eight numbers with their keys, and the key of the station.
    private const int PointBytes = 9 * (JsonNumber.MaxBytes + 12);

    /// <summary>Writes each point as a value of its own.</summary>
    public static void WritePoints(Utf8JsonWriter writer, ReadOnlySpan<PathPoint> points, MapInfo map)
    {
        var buffer = new ArrayBufferWriter<byte>(2 * PointBytes);
        var (station, spelt) = ((string?)null, "null"u8.ToArray());
        foreach (var point in points)
        {
            if (point.Station != station)
            {
                station = point.Station;
                spelt = station is null ? [.. "null"u8] : [(byte)'"', .. JsonEncodedText.Encode(station).EncodedUtf8Bytes, (byte)'"'];
            }

            var text = buffer.GetSpan(PointBytes + spelt.Length);
            var length = Put(text, 0, "{\"x\":"u8, point.Position.X, MetreDecimals);
            length = Put(text, length, ",\"y\":"u8, point.Position.Y, MetreDecimals);
            var heightM = point.Position.Z - map.GroundZ(point.Position.X, point.Position.Y);
            length = Put(text, length, ",\"z\":"u8, heightM, MetreDecimals);
            if (map.Plane is { } plane)
            {
                var (lat, lon) = plane.ToGeographic(point.Position.X, point.Position.Y);
                length = Put(text, length, ",\"lat\":"u8, lat, JsonWriting.DegreeDecimals);
                length = Put(text, length, ",\"lon\":"u8, lon, JsonWriting.DegreeDecimals);
                length = Put(text, length, ",\"alt\":"u8, heightM, MetreDecimals);
            }

            length = map.Terrain is null ? length : Put(text, length, ",\"amsl\":"u8, point.Position.Z, MetreDecimals);
            length = Put(text, length, ",\"sinr_db\":"u8, point.SinrDb, DbDecimals);
            length = Put(text, Put(text, Put(text, length, ",\"station\":"u8), spelt), "}"u8);
            writer.WriteRawValue(text[..length], skipInputValidation: true);
        }
    }

    public static PathPoint ReadPoint(JsonValue json) =>
        new(ReadPosition(json), (float)(json["sinr_db"]?.Number() ?? double.NegativeInfinity), json["station"]?.Text());

    /// <summary>A point has "amsl" only over terrain, where that is the z of the grid.</summary>
    public static Point3 ReadPosition(JsonValue json) =>
        new(json.Required("x").Number(), json.Required("y").Number(), (json["amsl"] ?? json.Required("z")).Number());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Put(Span<byte> text, int at, ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(text[at..]);
        return at + bytes.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Put(Span<byte> text, int at, ReadOnlySpan<byte> key, double value, int decimals)
    {
        at = Put(text, at, key);
        return at + JsonNumber.Format(text[at..], value, decimals);
    }
}
