using System.Buffers.Binary;
using GnssDgps.Corrections;
using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Observations;
using GnssDgps.Ranging;
using GnssDgps.Receivers.Rtcm2;
using GnssDgps.Timing;
using static System.FormattableString;

namespace GnssDgps.Rtcm;

/// <summary>
/// Turns corrections into an RTCM 2.3 stream: type 1 for GPS, type 31 for GLONASS, and type 3 with the base antenna's position
/// every 30 s. Each message's parity depends on the one before, so one encoder serves one stream. Not thread-safe.
/// </summary>
public sealed class Rtcm2Encoder
{
    private const double PositionIntervalS = 30;
    private const long ZCountNanoseconds = 600_000_000;
    private const byte Fill = 0b1010_1010;

    private readonly List<byte> output = [];
    private readonly List<CorrectionFactor> chosen = [];
    private readonly bool[] leftOut = new bool[SatelliteId.IndexCount];
    private (GpsTime Time, Ecef Antenna)? lastPosition;
    private GpsTime? lastTime;
    private uint lastWord;
    private int sequence;
    private int outOfRange;

    /// <summary>Starts a stream.</summary>
    /// <param name="stationId">The reference station's number, from 0 to 1023. Some programs ignore station 0.</param>
    /// <exception cref="ArgumentOutOfRangeException">The number is outside that range.</exception>
    public Rtcm2Encoder(int stationId = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(stationId);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(stationId, 1023);
        StationId = stationId;
    }

    /// <summary>The reference station's number.</summary>
    public int StationId { get; }

    /// <summary>What RTCM 2 could not carry so far.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics
    {
        get
        {
            string[] names = [.. Enum.GetValues<GnssSystem>().SelectMany(LeftOutOf)];
            string[] causes =
            [
                names.Length == 0
                    ? ""
                    : $"RTCM 2 carries only the L1 code of GPS and GLONASS satellites 1 to 32. Left out: {string.Join(", ", names)}.",
                outOfRange == 0
                    ? ""
                    : Invariant($"{outOfRange} corrections pass RTCM 2's limits of 10485 m and 4 m/s, and were sent as \"do not use\"."),
            ];
            string message = string.Join(" ", causes).Trim();
            return message.Length == 0 ? [] : [new Diagnostic(DiagnosticCode.CorrectionsLeftOut, message)];
        }
    }

    /// <summary>
    /// The messages for the next epoch. They state the nearest multiple of 0.6 s, to which each correction is moved by its rate.
    /// </summary>
    /// <returns>No bytes where the epoch before had the same multiple.</returns>
    /// <exception cref="ArgumentException">The corrections were made with atmosphere models or precise orbits.</exception>
    public byte[] Encode(EpochCorrections corrections)
    {
        ArgumentNullException.ThrowIfNull(corrections);
        if (!corrections.IncludesAtmosphere)
        {
            throw new ArgumentException(
                "RTCM 2 corrections hold the whole atmospheric delay, but these hold only what the models left. "
                    + "Make them with WithAtmosphereModels(false) or the classic preset.",
                nameof(corrections));
        }

        if (corrections.AreOfPreciseOrbits)
        {
            throw new ArgumentException(
                "RTCM 2 corrections belong to broadcast ephemerides, but these were made with precise orbits.", nameof(corrections));
        }

        (GpsTime time, int zCount) = Stamp(corrections.Time, 0);
        if (time == lastTime)
        {
            return [];
        }

        lastTime = time;
        output.Clear();
        if (corrections.BaseAntenna is { } antenna && IsPositionDue(antenna, time))
        {
            lastPosition = (time, antenna);
            SendPosition(antenna, zCount);
        }

        NoteLeftOut(corrections.Rows);
        SendCorrections(corrections, GnssSystem.Gps, Rtcm2Message.GpsCorrections, (time, zCount));
        SendCorrections(corrections, GnssSystem.Glonass, Rtcm2Message.GlonassCorrections, Stamp(time, default(LeapSeconds).At(time)));
        return [.. output];
    }

    /// <summary>Whether RTCM 2 has a place for a factor.</summary>
    internal static bool CanCarry(CorrectionFactor factor) =>
        factor is { Satellite: { System: GnssSystem.Gps or GnssSystem.Glonass, Number: <= Rtcm2Record.HighestSatellite }, Signal.Band: 1 };

    /// <summary>The nearest instant that has a Z-count on a clock that is some seconds behind GPS time.</summary>
    private static (GpsTime Time, int ZCount) Stamp(GpsTime time, int behindS)
    {
        long count = (time.AddSeconds(-behindS).Nanoseconds + (ZCountNanoseconds / 2)) / ZCountNanoseconds;
        return (new GpsTime(count * ZCountNanoseconds).AddSeconds(behindS), (int)(count % Rtcm2Message.ZCountsPerHour));
    }

    private bool IsPositionDue(Ecef antenna, GpsTime time) =>
        lastPosition is not { } sent || sent.Antenna != antenna || Math.Abs(time - sent.Time) >= PositionIntervalS;

    private void NoteLeftOut(ReadOnlySpan<CorrectionFactor> factors)
    {
        bool carried = false;
        for (int i = 0; i < factors.Length; i++)
        {
            carried |= CanCarry(factors[i]);
            if (i + 1 == factors.Length || factors[i + 1].Satellite != factors[i].Satellite)
            {
                leftOut[factors[i].Satellite.Index] |= !carried;
                carried = false;
            }
        }
    }

    private IEnumerable<string> LeftOutOf(GnssSystem system)
    {
        IEnumerable<SatelliteId> satellites = Enumerable.Range(1, SatelliteId.MaxNumber)
            .Select(number => new SatelliteId(system, number))
            .Where(satellite => leftOut[satellite.Index]);
        if (system is not (GnssSystem.Gps or GnssSystem.Glonass))
        {
            return satellites.Any() ? [system.Name()] : [];
        }

        return satellites.Select(satellite =>
            satellite.Number > Rtcm2Record.HighestSatellite ? $"{satellite}" : $"{satellite} while it had no L1 code");
    }

    private void SendPosition(Ecef antenna, int zCount)
    {
        ReadOnlySpan<double> coordinates = [antenna.X, antenna.Y, antenna.Z];
        byte[] data = new byte[sizeof(int) * coordinates.Length];
        for (int i = 0; i < coordinates.Length; i++)
        {
            BinaryPrimitives.WriteInt32BigEndian(
                data.AsSpan(sizeof(int) * i), (int)Math.Round(coordinates[i] / Rtcm2Message.PositionUnitM));
        }

        Send(Rtcm2Message.StationPosition, zCount, data);
    }

    private void SendCorrections(EpochCorrections corrections, GnssSystem system, int type, (GpsTime Time, int ZCount) stamp)
    {
        chosen.Clear();
        foreach (ref readonly CorrectionFactor factor in corrections.Rows)
        {
            if (factor.Satellite.System != system || !CanCarry(factor))
            {
                continue;
            }

            if (chosen.Count == 0 || chosen[^1].Satellite != factor.Satellite)
            {
                chosen.Add(factor);
            }
            else if (SignalPreference.AttributeRank(factor.Signal) < SignalPreference.AttributeRank(chosen[^1].Signal))
            {
                chosen[^1] = factor;
            }
        }

        for (int first = 0; first < chosen.Count; first += Rtcm2Record.MostPerMessage)
        {
            int count = Math.Min(Rtcm2Record.MostPerMessage, chosen.Count - first);
            int words = ((count * Rtcm2Record.Bytes) + 2) / Rtcm2Word.DataBytes;
            byte[] data = new byte[words * Rtcm2Word.DataBytes];
            Array.Fill(data, Fill);
            for (int i = 0; i < count; i++)
            {
                outOfRange += Rtcm2Record.Write(chosen[first + i], stamp.Time - corrections.Time, data.AsSpan(i * Rtcm2Record.Bytes))
                    ? 0
                    : 1;
            }

            Send(type, stamp.ZCount, data);
        }
    }

    private void Send(int type, int zCount, byte[] data)
    {
        var message = new Rtcm2Message(type, StationId, zCount, sequence, 0, data);
        sequence = (sequence + 1) & 7;
        SendWord(message.FirstWord);
        SendWord(message.SecondWord);
        for (int i = 0; i < data.Length; i += Rtcm2Word.DataBytes)
        {
            SendWord((uint)((data[i] << 16) | (data[i + 1] << 8) | data[i + 2]));
        }
    }

    private void SendWord(uint data)
    {
        lastWord = Rtcm2Word.Seal(data, lastWord);
        for (int bit = Rtcm2Word.Bits - 1; bit >= 0;)
        {
            uint next = Rtcm2Word.ByteMark;
            for (int place = 0; place < Rtcm2Word.BitsPerByte; place++)
            {
                next |= ((lastWord >> bit--) & 1) << place;
            }

            output.Add((byte)next);
        }
    }
}
