#include "engine/hardware/chip_channels.h"

/* A note that waits comes in only where it will last: between two notes of a melody it would be a blip. */
enum { QUIET_FRAMES_TO_RESUME = 6, LONGEST_REST = 1000, RUN_FRAMES = 4 };
static const float LEVEL_TO_RESUME = 0.2f, LEAD_TO_RESUME = 2;
/* Notes whose cutoffs lie within this many octaves can share a filter. */
static const float SHARED_CUTOFF = 1;
/* In the unit of priorities. */
static const float OTHER_PART_COST = 0.01f, LOST_FILTER_COST = 0.1f, REST_WORTH = 1e-6f;
static const float EXTRA_OSCILLATOR = 0.05f; /* of its note's priority */

static int rotated(int index, int by) {
    return index - index % OSCILLATORS + (index + by + OSCILLATORS) % OSCILLATORS;
}

/* What taking the channel would cost the music. A second oscillator gives way to any note. */
static float worth(const ChipChannel *channel) {
    if (!channel->candidate)
        return 0;
    bool is_lead = channel->oscillator == channel->candidate->lead;
    return is_lead ? channel->candidate->priority : EXTRA_OSCILLATOR * fminf(1, channel->candidate->priority);
}

static bool is_sounding_lead(const ChipChannel *channel) {
    return channel->candidate && channel->candidate->is_held &&
           channel->oscillator == channel->candidate->lead;
}

static const ChipChannel *filter_owner(const ChipChannels *all, int chip, const ChipChannel *except) {
    const ChipChannel *owner = NULL, *first = all->channels + chip * OSCILLATORS;
    for (const ChipChannel *each = first; each < first + OSCILLATORS; each++) {
        if (each == except || !each->candidate || !each->uses_filter)
            continue;
        if (!owner || (each->candidate->is_held != owner->candidate->is_held ? each->candidate->is_held
                                                                             : each->frames < owner->frames))
            owner = each;
    }
    return owner;
}

const ChipChannel *chip_channels_filter_owner(const ChipChannels *all, int chip) {
    return filter_owner(all, chip, NULL);
}

static bool wants_filter(const ChipChannels *all, const Candidate *candidate, int oscillator) {
    return all->are_sids && chip_is_sid(candidate->voice->chip) &&
           candidate->setting.oscillators[oscillator].filtered;
}

/* Whoever has the filter keeps it while held, and shares it with notes that want much the same. */
static bool filter_is_open_to(const ChipChannels *all, int index, const Candidate *candidate) {
    const ChipChannel *owner = filter_owner(all, index / OSCILLATORS, &all->channels[index]);
    if (!owner || !owner->candidate->is_held || owner->candidate->voice->part == candidate->voice->part)
        return true;
    const ChipSetting *theirs = &owner->candidate->setting;
    return theirs->filter_outputs == candidate->setting.filter_outputs &&
           fabsf(theirs->cutoff - candidate->setting.cutoff) < SHARED_CUTOFF;
}

bool chip_channels_has_source(const ChipChannels *all, int index) {
    const ChipChannel *channel = &all->channels[index], *source = &all->channels[rotated(index, -1)];
    return source->note == channel->note && source->oscillator == rotated(channel->oscillator, -1);
}

static void follow_notes(ChipChannels *all, const Candidate *candidates, size_t count) {
    for (ChipChannel *channel = all->channels; channel < all->channels + all->count; channel++) {
        channel->candidate = NULL;
        for (size_t i = 0; i < count && channel->note; i++)
            if (candidate_note(&candidates[i])->number == channel->note)
                channel->candidate = &candidates[i];
        channel->frames++;
        channel->released_frames = is_sounding_lead(channel) ? 0 : channel->released_frames + 1;
        if (channel->note && !channel->candidate)
            channel->note = channel->frames = 0;
    }
}

static bool has_channel(const ChipChannels *all, const Candidate *candidate) {
    for (const ChipChannel *channel = all->channels; channel < all->channels + all->count; channel++)
        if (channel->candidate == candidate && channel->oscillator == candidate->lead)
            return true;
    return false;
}

static bool may_take(const ChipChannel *channel, const Candidate *candidate) {
    if (candidate->is_new)
        return worth(channel) < candidate->priority;
    bool is_quiet = channel->released_frames >= QUIET_FRAMES_TO_RESUME ||
                    (channel->candidate && channel->candidate->voice->placement.drum);
    return is_quiet && LEAD_TO_RESUME * worth(channel) < candidate->priority;
}

/* A part keeps to its channel, but a key takes the one that has rested longest, which needs no restart. */
static float cost_of(const ChipChannels *all, int index, const Candidate *candidate) {
    const ChipChannel *channel = &all->channels[index];
    float cost = worth(channel);
    if (wants_filter(all, candidate, candidate->lead) && !filter_is_open_to(all, index, candidate))
        cost += LOST_FILTER_COST;
    if (candidate->is_live)
        return channel->candidate ? cost : cost - REST_WORTH * fminf((float)channel->frames, LONGEST_REST);
    return cost + (channel->last_part == candidate->voice->part ? 0 : OTHER_PART_COST);
}

static void seat(ChipChannels *all, int index, const Candidate *candidate, int oscillator) {
    const ChipChannel *before = &all->channels[index];
    bool continues_run = before->candidate && before->last_part == candidate->voice->part &&
                         before->frames <= RUN_FRAMES && before->frames > 0 && candidate->is_new &&
                         !candidate->voice->placement.drum;
    all->channels[index] = (ChipChannel){
        .note = candidate_note(candidate)->number,
        .candidate = candidate,
        .oscillator = oscillator,
        .resumes = !candidate->is_new,
        .continues_run = continues_run,
        .uses_filter = wants_filter(all, candidate, oscillator) && filter_is_open_to(all, index, candidate),
        .last_part = candidate->voice->part,
    };
}

static bool is_modulated(const OscillatorSetting *oscillator) {
    return !oscillator->muted && oscillator->waveform & (WAVE_SYNC | WAVE_RING);
}

/* A chord needs the channels, so only a mono sound gets its other oscillators; but any gets its source of
   sync or ring. They keep their order on the chip. Returns whether one that sounds found no place. */
static bool seat_other_oscillators(ChipChannels *all, int lead_index, const Candidate *candidate) {
    int mode = patch_whole(&candidate->voice->patch, PARAM_VOICE_MODE);
    bool is_mono = mode == MODE_MONO || mode == MODE_LEGATO, lacks_one = false;
    for (int by = 1; by < OSCILLATORS; by++) {
        int index = rotated(lead_index, by), oscillator = rotated(candidate->lead, by);
        const OscillatorSetting *own = &candidate->setting.oscillators[oscillator];
        bool is_source = is_modulated(&candidate->setting.oscillators[rotated(oscillator, 1)]);
        bool is_wanted = (is_mono && !own->muted) || (all->are_sids && (is_source || is_modulated(own)));
        if (is_wanted && candidate->is_new && worth(&all->channels[index]) < EXTRA_OSCILLATOR)
            seat(all, index, candidate, oscillator);
        else
            lacks_one |= !own->muted;
    }
    return lacks_one;
}

static void count_losses(const ChipChannels *all, const ChipChannel *channel, bool lacks_oscillator,
                         ChipLosses *losses) {
    Voice *voice = channel->candidate->voice;
    if (voice->chipless.was_heard)
        return;
    voice->chipless.was_heard = true;
    const float *values = voice->patch.values;
    losses->heard++;
    losses->thinned += lacks_oscillator || patch_whole(&voice->patch, PARAM_VOICE_UNISON) > 1;
    losses->unfiltered += wants_filter(all, channel->candidate, channel->oscillator) && !channel->uses_filter;
    losses->of_other_family += chip_is_sid(voice->chip) != all->are_sids;
    losses->with_effects += values[PARAM_CHORUS_MIX] + values[PARAM_DELAY_MIX] + values[PARAM_REVERB_MIX] > 0;
    losses->with_speech += voice->patch.phrase.length > 0;
}

static void seat_lead(ChipChannels *all, const Candidate *candidate, ChipLosses *losses) {
    int best = -1;
    for (int i = 0; i < all->count; i++)
        if (may_take(&all->channels[i], candidate) &&
            (best < 0 || cost_of(all, i, candidate) < cost_of(all, best, candidate)))
            best = i;
    if (best < 0)
        return;
    const ChipChannel *taken = &all->channels[best];
    losses->cut_short +=
        is_sounding_lead(taken) && !taken->resumes && !taken->candidate->voice->placement.drum;
    seat(all, best, candidate, candidate->lead);
}

void chip_channels_assign(ChipChannels *all, const Candidate *candidates, size_t count, ChipLosses *losses) {
    follow_notes(all, candidates, count);
    for (const Candidate *each = candidates; each < candidates + count; each++) {
        bool resumes = each->is_held && !each->voice->placement.drum && each->level > LEVEL_TO_RESUME;
        if (each->is_new || (resumes && !has_channel(all, each)))
            seat_lead(all, each, losses);
    }
    for (int i = 0; i < all->count; i++) {
        const ChipChannel *channel = &all->channels[i];
        if (channel->frames == 0 && channel->candidate && channel->oscillator == channel->candidate->lead)
            count_losses(all, channel, seat_other_oscillators(all, i, channel->candidate), losses);
    }
}
