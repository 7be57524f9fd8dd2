-- stop.lua FOLDER: plays for a second and stops, and prints the master's level in dB before and after.
AudioEngine:set_backend("None (Dummy)", "", "")
assert(load_session(arg[1], "song"))
local meter, rms = Session:master_out():peak_meter(), ARDOUR.MeterType.MeterKrms
meter:set_meter_type(rms)

local function report()
  meter:meter_level(0, rms) -- a read gives the most since the last one
  sleep(0.3)
  print(string.format("level %.1f", math.max(-200, meter:meter_level(0, rms))))
end

local user = ARDOUR.TransportRequestSource.TRS_UI
Session:request_locate(0, false, ARDOUR.LocateTransportDisposition.MustRoll, user)
repeat sleep(0.1) until Session:transport_sample() > Session:nominal_sample_rate()
report()
Session:request_stop(false, false, user)
sleep(3)
report()
close_session()
