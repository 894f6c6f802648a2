using System.Numerics;
using GnssDgps.Computing;
using GnssDgps.Diagnostics;
using GnssDgps.Observations;

namespace GnssDgps.Receivers.Rtcm3;

/// <summary>
/// The body of an MSM4 to MSM7 (RTCM 10403.3, 3.5.12). After the masks, each field comes for all satellites, and then each
/// field for all cells; a cell is one signal of one satellite.
/// </summary>
internal readonly ref struct MsmMessage
{
    private const int MasksStart = 73, MostCells = 64;

    private readonly ReadOnlySpan<byte> payload;
    private readonly GnssSystem system;
    private readonly bool hasRates;
    private readonly bool isFine;
    private readonly ulong satelliteMask;
    private readonly uint signalMask;
    private readonly int satellites;
    private readonly int cells;
    private readonly int satellitesStart;

    public MsmMessage(in ObservationMessage message, ReadOnlySpan<byte> payload)
    {
        this.payload = payload;
        system = message.System;
        hasRates = message.Level is 5 or 7;
        isFine = message.Level >= 6;
        var bits = new BitReader(payload) { Position = MasksStart };
        satelliteMask = ((ulong)bits.Unsigned(32) << 32) | (ulong)bits.Unsigned(32);
        signalMask = (uint)bits.Unsigned(32);
        satellites = BitOperations.PopCount(satelliteMask);
        int maskBits = satellites * BitOperations.PopCount(signalMask);
        for (int left = Math.Min(maskBits, MostCells); left > 0; left -= 32)
        {
            cells += BitOperations.PopCount((ulong)bits.Unsigned(Math.Min(left, 32)));
        }

        satellitesStart = bits.Position;
        IsSound = maskBits <= MostCells && CellsStart + (cells * ((isFine ? 65 : 48) + (hasRates ? 15 : 0))) <= 8 * payload.Length;
    }

    /// <summary>Whether the message is as long as its masks say.</summary>
    public bool IsSound { get; }

    private int CellsStart => satellitesStart + (satellites * (hasRates ? 36 : 18));

    /// <summary>Notes the frequency channels, which MSM5 and MSM7 carry for GLONASS (DF419).</summary>
    public void ReadChannels(Dictionary<int, int> channels)
    {
        BitReader extended = At(satellitesStart + (8 * satellites));
        for (int slot = 1; slot <= 64 && hasRates && system == GnssSystem.Glonass; slot++)
        {
            if (HasSatellite(slot) && extended.Unsigned(4) is <= 13 and long field)
            {
                channels[slot] = (int)field - 7;
            }
        }
    }

    public void ReadSignals(EpochBuffer epoch, ReadingLog log)
    {
        int codeBits = isFine ? 20 : 15;
        int phaseBits = isFine ? 24 : 22;
        int lockBits = isFine ? 10 : 4;
        int strengthBits = isFine ? 10 : 6;
        double codeUnitMs = isFine ? 1.0 / (1 << 29) : 1.0 / (1 << 24);
        double phaseUnitMs = isFine ? 1.0 / (1L << 31) : 1.0 / (1 << 29);
        float strengthUnit = isFine ? 1f / 16 : 1f;
        BitReader cellMask = At(MasksStart + 96);
        BitReader wholes = At(satellitesStart);
        BitReader fractions = At(satellitesStart + (satellites * (hasRates ? 12 : 8)));
        BitReader roughRates = At(fractions.Position + (satellites * 10));
        BitReader codes = At(CellsStart);
        BitReader phases = At(codes.Position + (cells * codeBits));
        BitReader locks = At(phases.Position + (cells * phaseBits));
        BitReader halves = At(locks.Position + (cells * lockBits));
        BitReader strengths = At(halves.Position + cells);
        BitReader fineRates = At(strengths.Position + (cells * strengthBits));
        for (int number = 1; number <= 64; number++)
        {
            if (!HasSatellite(number))
            {
                continue;
            }

            SatelliteId satellite = MsmSignals.Satellite(system, number);
            double roughMs = (wholes.Unsigned(8) is < 255 and long whole ? whole : double.NaN) + (fractions.Unsigned(10) / 1024.0);
            double roughRate = hasRates ? RtcmFields.SignedOrNaN(ref roughRates, 14) : double.NaN;
            for (uint left = signalMask; left != 0; left &= ~(0x8000_0000 >> BitOperations.LeadingZeroCount(left)))
            {
                if (!cellMask.Flag())
                {
                    continue;
                }

                double codeM = (roughMs + (RtcmFields.SignedOrNaN(ref codes, codeBits) * codeUnitMs)) * EpochBuffer.LightMillisecondM;
                double phaseM = (roughMs + (RtcmFields.SignedOrNaN(ref phases, phaseBits) * phaseUnitMs)) * EpochBuffer.LightMillisecondM;
                double rate = hasRates ? roughRate + (RtcmFields.SignedOrNaN(ref fineRates, 15) * 1e-4) : double.NaN;
                int indicator = (int)locks.Unsigned(lockBits);
                LockIndicators half = halves.Flag() ? LockIndicators.HalfCycle : LockIndicators.None;
                float strength = strengths.Unsigned(strengthBits) is > 0 and long units ? units * strengthUnit : float.NaN;
                if (MsmSignals.Signal(system, BitOperations.LeadingZeroCount(left) + 1) is not { } signal)
                {
                    log.Unused(null, "MSM signal with a reserved number");
                    continue;
                }

                double perMetre = epoch.CyclesPerMetre(satellite, signal);
                epoch.Add(
                    new Observation(satellite, signal, codeM > 0 ? codeM : double.NaN, phaseM * perMetre, -rate * perMetre, strength, half),
                    new LockTime(LeastLockMs(indicator), LeastLockMs(indicator + 1)));
            }
        }
    }

    /// <summary>
    /// DF407 doubles its step every 32 values up to 704; DF402 doubles from 32 ms up to 15. The last value has no upper bound.
    /// </summary>
    private long LeastLockMs(int indicator) => indicator > (isFine ? 704 : 15) ? long.MaxValue
        : !isFine ? (indicator == 0 ? 0 : 16L << indicator)
        : indicator < 64 ? indicator : (32L + (indicator % 32)) << ((indicator / 32) - 1);

    private bool HasSatellite(int number) => ((satelliteMask >> (64 - number)) & 1) != 0;

    private BitReader At(int position) => new(payload) { Position = position };
}
