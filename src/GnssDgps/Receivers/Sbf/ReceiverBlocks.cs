using GnssDgps.Diagnostics;
using GnssDgps.Geodesy;
using GnssDgps.Navigation;
using GnssDgps.Observations;
using GnssDgps.Timing;

namespace GnssDgps.Receivers.Sbf;

/// <summary>Reads the small blocks that stand alone: events, the set-up, the receiver's own fix, the ionosphere and leap seconds.</summary>
internal sealed class ReceiverBlocks(ReceiverLog log, SbfNotes notes, LogClock clock)
{
    /// <summary>An event's offset and clock bias are parts of a millisecond. More than this is damage.</summary>
    private const double LargestEventOffsetS = 1;

    /// <summary>The age of a fix beyond which its clock bias is not used. A clock that drifts by 10 ppm is 0.1 ms off by then.</summary>
    private const int OldestBiasS = 10;

    /// <summary>The largest antenna offset that a receiver can be set to.</summary>
    private const double LargestAntennaOffsetM = 1000;

    /// <summary>Well above what the eight bits of a broadcast coefficient can hold, in seconds and semicircles.</summary>
    private const double LargestAlpha = 1e-4, LargestBeta = 1e8;

    /// <summary>Beyond any height at which a receiver gives a fix.</summary>
    private const double FurthestFixM = 1e8;

    /// <summary>The event is at the time stamp plus the offset by the receiver's clock, and that less the bias in GNSS time.</summary>
    public void DecodeEvent(SbfBlock block, GpsTime? latestEpoch)
    {
        if (!notes.Holds(block, 28))
        {
            return;
        }

        block.Skip(2);
        double offsetS = block.F4();
        double biasS = block.F8();
        int biasAgeS = block.Revision >= 1 && block.Rest.Length >= 2 ? block.U2() : 0;
        bool hasBias = biasS != SbfBlock.DoNotUse && biasAgeS <= OldestBiasS;
        double shiftS = offsetS - (hasBias ? biasS : 0);
        GpsTime? time = Math.Abs(shiftS) <= LargestEventOffsetS ? block.Time?.AddSeconds(shiftS) : null;
        if (time is null && block.IsStamped)
        {
            notes.Damaged("An SBF ExtEvent block has an impossible time; its event was kept without one.");
        }

        InputLimits.Events.Check(log.Events.Count + 1, log.Notes.File);
        log.Events.Add(new RecordingEvent(RecordingEventKind.External, time)
        {
            IsClockCorrected = hasBias,
            Lines = hasBias ? [] : [EventComments.ReceiverTime],
            AfterEpoch = latestEpoch,
        });
    }

    /// <summary>Null if the block is damaged. Its reference position is left out, since it may be only a fix of the moment.</summary>
    public Station? ReadSetup(SbfBlock block)
    {
        if (!notes.Holds(block, 268))
        {
            return null;
        }

        block.Skip(2);
        string marker = Stated(block.Text(60));

        // The marker's number, the observer and the agency.
        block.Skip(80);
        var station = new Station
        {
            MarkerName = marker,
            ReceiverNumber = Stated(block.Text(20)),
            ReceiverType = Stated(block.Text(20)),
            ReceiverVersion = Stated(block.Text(20)),
            AntennaNumber = Stated(block.Text(20)),
            AntennaType = Stated(block.Text(20)),
        };

        // They are set to a tenth of a millimetre.
        double upM = Math.Round(block.F4(), 4);
        double eastM = Math.Round(block.F4(), 4);
        double northM = Math.Round(block.F4(), 4);
        if (block.HasNonFinite || Math.Max(Math.Abs(upM), Math.Max(Math.Abs(eastM), Math.Abs(northM))) > LargestAntennaOffsetM)
        {
            notes.Damaged(block, "has an impossible antenna offset");
            return null;
        }

        return station with { AntennaOffset = new Enu(eastM, northM, upM) };

        static string Stated(string text) => text == "Unknown" ? "" : text;
    }

    /// <summary>PVTCartesian or PVTGeodetic.</summary>
    public void DecodeFix(SbfBlock block)
    {
        if (!notes.Holds(block, 40))
        {
            return;
        }

        // The low four bits of the mode are the kind of fix, and its top bit says that the height was assumed.
        int mode = block.U1();
        int error = block.U1();
        double[] values = [block.F8(), block.F8(), block.F8()];
        log.FirstDate ??= block.Time;
        if ((mode & 15) == 0 || mode >> 7 != 0 || error != 0 || !Array.TrueForAll(values, value => Math.Abs(value) < FurthestFixM))
        {
            return;
        }

        if (block.Number == BlockNumber.PvtCartesian)
        {
            log.OwnFix = new Ecef(values[0], values[1], values[2]);
        }
        else if (Math.Abs(values[0]) < Math.PI / 2 && Math.Abs(values[1]) <= Math.PI)
        {
            log.OwnFix = new Geodetic(double.RadiansToDegrees(values[0]), double.RadiansToDegrees(values[1]), values[2]).ToEcef();
        }
    }

    public void DecodeIonosphere(SbfBlock block)
    {
        if (!notes.Holds(block, 48))
        {
            return;
        }

        block.Skip(2);
        double[] alpha = [block.F4(), block.F4(), block.F4(), block.F4()];
        double[] beta = [block.F4(), block.F4(), block.F4(), block.F4()];
        if (Array.TrueForAll(alpha, each => Math.Abs(each) < LargestAlpha) && Array.TrueForAll(beta, each => Math.Abs(each) < LargestBeta))
        {
            log.Klobuchar ??= new KlobucharParameters(alpha[0], alpha[1], alpha[2], alpha[3], beta[0], beta[1], beta[2], beta[3]);
        }
        else
        {
            notes.Damaged(block, "has an impossible value");
        }
    }

    /// <summary>GPSUtc or ReceiverTime.</summary>
    public void DecodeLeapSeconds(SbfBlock block)
    {
        int fieldAt = block.Number == BlockNumber.GpsUtc ? 33 : 20;
        if (notes.Holds(block, fieldAt + 1))
        {
            block.Skip(fieldAt - SbfBlock.BodyStart);
            clock.NoteLeapSeconds((sbyte)block.U1());
        }
    }
}
