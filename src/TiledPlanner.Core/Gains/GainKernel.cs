using System.Runtime.CompilerServices;
using TiledPlanner.Core.Radio;
using TiledPlanner.Core.Space;
using TiledPlanner.Core.Vectors;
using static TiledPlanner.Core.Gains.BlockLayout;

namespace TiledPlanner.Core.Gains;

/// <summary>Works out received powers, as multiples of the noise, for the cells of one block.</summary>
internal static class GainKernel<T>
    where T : struct, ILanes<T>
{
    private const double Log2PerDb = 0.33219280948873623;

    /// <summary>Fills in what does not depend on the layer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MeasureColumns(SiteView view)
    {
        for (var i = 0; i < Lanes; i += T.Count)
        {
            var east = T.Load(in view.EastM[0], i);
            var north = T.Load(in view.NorthM[0], i);
            T.Sqrt((east * east) + (north * north)).Store(ref view.GroundM[0], i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void MeasureLayer(SiteView view, int layer, double centreZ, in BoxCells.Block cells)
    {
        (view.RiseM, view.HasElevations) = ((float)(centreZ - view.Site.Position.Z), false);
        var (rise, loss) = (T.Of(view.RiseM), cells.Loss);
        for (var i = 0; i < Lanes; i += T.Count)
        {
            var ground = T.Load(in view.GroundM[0], i);
            var log2 = LaneMath<T>.Log2(T.Max((ground * ground) + (rise * rise), T.Of((float)(PathLoss.NearestM * PathLoss.NearestM))));
            var clear = T.Max(
                Along(loss.Clear, T.Load(in cells.ClearSlope[0], i), log2), Along(loss.ClearFloor, T.Of(loss.ClearFloor.Slope), log2));
            var hidden = T.Max(clear, Along(loss.Hidden, T.Load(in cells.HiddenSlope[0], i), log2));
            T.IfLess(T.Of(layer), T.Load(in view.HiddenBelow[0], i), hidden, clear).Store(ref view.LossLog2[0], i);
        }
    }

    /// <summary>False if the view's loss is too high in every lane, even in the antenna's best direction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool MayBeHeard(Transmitter transmitter, SiteView view)
    {
        var least = T.Load(in view.LossLog2[0], 0);
        for (var i = T.Count; i < Lanes; i += T.Count)
        {
            least = T.Min(least, T.Load(in view.LossLog2[0], i));
        }

        return T.AnyHalfAbove(T.IfLess(least, T.Of((float)(transmitter.PeakDb * Log2PerDb)), T.Of(1), T.Of(0)), T.Of(0));
    }

    /// <summary>Sets the view's loss to a path loss plus Bullington's diffraction loss, ITU-R P.1812 section 4.3.1.</summary>
    /// <param name="obstruction">From <see cref="TerrainSweep"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Diffract(SiteView view, in BlockFloats pathLossLog2, in BlockFloats obstruction, double carrierGhz)
    {
        const double DbPerLog2 = 1 / Log2PerDb, Log2OfE = 1.4426950408889634;
        var (perWavelength, most) = (T.Of((float)(carrierGhz / 0.2998)), T.Load(in obstruction[0], 0));
        for (var i = T.Count; i < Lanes; i += T.Count)
        {
            most = T.Max(most, T.Load(in obstruction[0], i));
        }

        if (!T.AnyHalfAbove(T.IfLess(T.Of(-0.61f), most * perWavelength, T.Of(1), T.Of(0)), T.Of(0)))
        {
            view.LossLog2 = pathLossLog2;
            return;
        }

        // Short loops, so that the processor overlaps their slow steps.
        Unsafe.SkipInit(out BlockFloats fresnel);
        Unsafe.SkipInit(out BlockFloats edge);
        for (var i = 0; i < Lanes; i += T.Count)
        {
            var squared = T.Load(in obstruction[0], i) * perWavelength;
            var v = T.Max(T.Sqrt(LaneMath<T>.Abs(squared)) | (squared & T.Of(-0f)), T.Of(-1));
            var shifted = v - T.Of(0.1f);
            v.Store(ref fresnel[0], i);
            (T.Sqrt((shifted * shifted) + T.Of(1)) + shifted).Store(ref edge[0], i);
        }

        for (var i = 0; i < Lanes; i += T.Count)
        {
            (T.Of(6.9f) + (T.Of((float)(2 * DbPerLog2)) * LaneMath<T>.Log2(T.Load(in edge[0], i)))).Store(ref edge[0], i);
        }

        for (var i = 0; i < Lanes; i += T.Count)
        {
            var edgeDb = T.Load(in edge[0], i);
            var share = T.Of(1) - LaneMath<T>.Exp2(edgeDb * T.Of((float)(-Log2OfE / 6)));
            var lossDb = edgeDb + (share * (T.Of(10) + (T.Load(in view.GroundM[0], i) * T.Of(2e-5f))));
            var lossLog2 = T.IfLess(T.Of(-0.78f), T.Load(in fresnel[0], i), lossDb * T.Of((float)Log2PerDb), T.Of(0));
            (T.Load(in pathLossLog2[0], i) + lossLog2).Store(ref view.LossLog2[0], i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Isotropic(Transmitter transmitter, SiteView view, ref BlockFloats power)
    {
        var budget = T.Of((float)(transmitter.BudgetDb * Log2PerDb));
        for (var i = 0; i < Lanes; i += T.Count)
        {
            LaneMath<T>.Exp2(budget - T.Load(in view.LossLog2[0], i)).Store(ref power[0], i);
        }
    }

    /// <summary>3GPP TR 36.873 table 7.1-1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Ula(Transmitter transmitter, SiteView view, ref BlockFloats power)
    {
        if (!view.HasElevations)
        {
            MeasureAngles(view);
        }

        var budget = T.Of((float)((transmitter.BudgetDb + 8) * Log2PerDb));
        var deepestNull = T.Of(transmitter.Station.Antenna is FilledUlaAntenna ? 0.01f : 0);
        var widestDeg = T.Of(transmitter.Station.AzimuthDeg is null ? 0 : 180);
        for (var i = 0; i < Lanes; i += T.Count)
        {
            var turn = LaneMath<T>.Abs(T.Load(in view.BearingDeg[0], i) - T.Of(transmitter.AzimuthDeg));
            var off = T.Min(T.Min(turn, T.Of(360) - turn), widestDeg);
            var elevation = T.Load(in view.ElevationDeg[0], i);
            var squared = (elevation * elevation) + (off * off);
            var element = T.Min(squared * T.Of((float)(12 * Log2PerDb / (65 * 65))), T.Of((float)(30 * Log2PerDb)));

            // sin^2(8x) / (8 sin^2 x) = 8 (cos x cos 2x cos 4x)^2, which has no pole.
            var sines = T.Load(in view.SinElevation[0], i) + T.Of(transmitter.SinTilt);
            var cos = LaneMath<T>.Sin((T.Of(1) - LaneMath<T>.Abs(sines)) * T.Of(MathF.PI / 2));
            var cos2 = ((cos + cos) * cos) - T.Of(1);
            var field = cos * cos2 * (((cos2 + cos2) * cos2) - T.Of(1));
            var array = T.Max(field * field, deepestNull) * T.Of(8);
            (LaneMath<T>.Exp2(budget - T.Load(in view.LossLog2[0], i) - element) * array).Store(ref power[0], i);
        }
    }

    /// <summary>The losses of the two cuts add, each read at the cell's direction in the frame of the tilted antenna.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Pattern(Transmitter transmitter, PatternAntenna pattern, SiteView view, ref BlockFloats power)
    {
        BlockFloats offDeg = default, downDeg = default;
        T sinAzimuth = T.Of(transmitter.SinAzimuth), cosAzimuth = T.Of(transmitter.CosAzimuth);
        T sinTilt = T.Of(transmitter.SinTilt), cosTilt = T.Of(transmitter.CosTilt), rise = T.Of(view.RiseM);
        for (var i = 0; i < Lanes; i += T.Count)
        {
            if (transmitter.Station.AzimuthDeg is null)
            {
                var elevation = LaneMath<T>.Atan2Deg(rise, T.Load(in view.GroundM[0], i));
                (T.Of((float)-transmitter.Station.TiltDeg) - elevation).Store(ref downDeg[0], i);
                continue;
            }

            T east = T.Load(in view.EastM[0], i), north = T.Load(in view.NorthM[0], i);
            T level = (east * sinAzimuth) + (north * cosAzimuth), right = (east * cosAzimuth) - (north * sinAzimuth);
            T ahead = (level * cosTilt) - (rise * sinTilt), up = (level * sinTilt) + (rise * cosTilt);
            LaneMath<T>.Atan2Deg(right, ahead).Store(ref offDeg[0], i);
            LaneMath<T>.Atan2Deg(T.Of(0) - up, T.Sqrt((ahead * ahead) + (right * right))).Store(ref downDeg[0], i);
        }

        var horizontal = pattern.HorizontalLossDb.AsSpan();
        var vertical = pattern.VerticalLossDb.AsSpan();
        for (var lane = 0; lane < Lanes; lane++)
        {
            power[lane] = Read(horizontal, offDeg[lane]) + Read(vertical, downDeg[lane]);
        }

        var budget = T.Of((float)((transmitter.BudgetDb + pattern.PeakDbi) * Log2PerDb));
        for (var i = 0; i < Lanes; i += T.Count)
        {
            var cuts = T.Load(in power[0], i) * T.Of((float)Log2PerDb);
            LaneMath<T>.Exp2(budget - T.Load(in view.LossLog2[0], i) - cuts).Store(ref power[0], i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Mapped(Transmitter transmitter, GainMap map, Cell corner, ref BlockFloats power)
    {
        for (var lane = 0; lane < Lanes; lane++)
        {
            var cell = new Cell(corner.X + (lane % Width), corner.Y + (lane / Width), corner.Z);
            var aboveNoiseDb = map.Box.Contains(cell) ? transmitter.BudgetDb + map.GainDb[map.Box.IndexOf(cell)] : double.NaN;
            power[lane] = aboveNoiseDb >= 0 ? (float)(aboveNoiseDb * Log2PerDb) : -1;
        }

        for (var i = 0; i < Lanes; i += T.Count)
        {
            LaneMath<T>.Exp2(T.Load(in power[0], i)).Store(ref power[0], i);
        }
    }

    /// <summary>Writes a block's words, with 0 where <paramref name="open"/> is 0 and not 1. False if nothing is heard.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool Encode(in BlockFloats power, in BlockFloats open, GainCode code, ref float words)
    {
        var any = T.Of(0);
        for (var i = 0; i < Words; i += T.Count)
        {
            var low = code.Encode(T.Load(in power[0], i) * T.Load(in open[0], i));
            var high = code.Encode(T.Load(in power[Words], i) * T.Load(in open[Words], i));
            var both = low | (high << 16);
            both.Store(ref words, i);
            any |= both;
        }

        return T.AnyHalfAbove(any, T.Of(0));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MeasureAngles(SiteView view)
    {
        var rise = T.Of(view.RiseM);
        for (var i = 0; i < Lanes; i += T.Count)
        {
            var ground = T.Load(in view.GroundM[0], i);
            (rise / T.Sqrt(T.Max((ground * ground) + (rise * rise), T.Of(1e-20f)))).Store(ref view.SinElevation[0], i);
            LaneMath<T>.Atan2Deg(rise, ground).Store(ref view.ElevationDeg[0], i);
            if (!view.HasBearings)
            {
                LaneMath<T>.Atan2Deg(T.Load(in view.EastM[0], i), T.Load(in view.NorthM[0], i)).Store(ref view.BearingDeg[0], i);
            }
        }

        view.HasBearings = view.HasElevations = true;
    }

    // log2 of the loss, from log2 of the squared distance.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Along(LossLine line, T slope, T log2) => T.Of((float)(line.AtOneMetreDb * Log2PerDb)) + (slope * log2);

    // Linear in dB between whole degrees, for an angle within 180 either way.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float Read(ReadOnlySpan<float> cut, float angleDeg)
    {
        var whole = MathF.Floor(angleDeg);
        var below = float.ConvertToIntegerNative<int>(whole);
        var above = below + 1;
        var first = cut[below + ((below >> 31) & 360)];
        return first + ((angleDeg - whole) * (cut[above + ((above >> 31) & 360)] - first));
    }
}
