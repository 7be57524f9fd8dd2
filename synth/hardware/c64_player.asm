; Plays a packed song on a C64 with one to three SIDs. sid_packing.py describes the song's tokens.
;
; The package holds the assembled bytes, so that nobody needs an assembler. After a change, run:
;
;     64tass --case-sensitive --nostart c64_player.asm -o c64_player.bin
;
; c64_files.py knows the addresses that are set with `* =`. A .prg file is all of this and the song.
; A .sid file starts at `init`.

MEMORY_MAP      = $01
WITHOUT_BASIC   = $36           ; the song may lie under BASIC's ROM
SCREEN          = $0400
RASTER          = $d012         ; the low 8 bits of the line being drawn
CHARACTER_SET   = $d018
BORDER          = $d020
BACKGROUND      = $d021
SID             = $d400
COLOURS         = $d800

BLACK           = 0
LIGHT_GREEN     = 13
MIXED_CASE      = $17
COLUMNS         = 40
CAPTION_SIZE    = 5 * COLUMNS
CAPTION_PLACE   = 10 * COLUMNS
PLAY_LINE       = 251           ; in the lower border, where the screen steals no cycles
NTSC_ROUND      = 6             ; five in six of NTSC's frames are about as many as PAL's

MOST_LANES      = 12
DEEPEST_CALL    = 8
WAIT            = $80
CALL            = $c0
COUNT_BITS      = $3f

token           = $fb           ; 2 bytes: the address of the token being read
scratch         = $fd           ; 2 bytes


; ---- The program round the player, for a .prg file

        * = $0801
        .word basic_end, 10     ; 10 SYS2061
        .byte $9e
        .null "2061"
basic_end
        .word 0
        jmp start

        * = $0810
caption .fill CAPTION_SIZE, ' ' ; screen codes

start   sei
        jsr show_caption
        jsr count_lines
        jsr init
_round  lda #NTSC_ROUND - 1
        sta frames_in_round
_frame  jsr await_frame
        jsr play
        dec frames_in_round
        bne _frame
        lda last_line
        cmp #<270               ; PAL's last line is 311, and NTSC's 261 or 262
        bcs _round
        jsr await_frame
        jmp _round

await_frame
        lda #PLAY_LINE
_leave  cmp RASTER
        beq _leave
_reach  cmp RASTER
        bne _reach
        rts

; The line's low byte falls to 0 at line 256, and again after the last line.
count_lines
        jsr await_frame
        jsr _await_fall
_await_fall
        sta last_line
        lda RASTER
        cmp last_line
        bcs _await_fall
        rts

show_caption
        lda #BLACK
        sta BORDER
        sta BACKGROUND
        lda #MIXED_CASE
        sta CHARACTER_SET
        ldx #250
        lda #' '
_clear  .for quarter in 0, 250, 500, 750
        sta SCREEN + quarter - 1,x
        .next
        dex
        bne _clear
        ldx #CAPTION_SIZE
_copy   lda caption - 1,x
        sta SCREEN + CAPTION_PLACE - 1,x
        lda #LIGHT_GREEN
        sta COLOURS + CAPTION_PLACE - 1,x
        dex
        bne _copy
        rts

frames_in_round .byte 0
last_line       .byte 0


; ---- The player. X is the lane throughout.

        .cerror * > $0980, "the program runs into the player"
        * = $0980
init    jmp rewind
        * = $0983
play    lda MEMORY_MAP
        pha
        lda #WITHOUT_BASIC
        sta MEMORY_MAP
        ldx #0
_lane   dec frames_to_wait,x
        bne _next
        jsr step
_next   inx
        cpx lane_count
        bne _lane
        pla
        sta MEMORY_MAP
        rts

; The first frame sets every register, so the SIDs need no clearing here.
rewind  ldx #MOST_LANES - 1
_lane   lda starts_low,x
        sta tokens_low,x
        lda starts_high,x
        sta tokens_high,x
        lda #1
        sta frames_to_wait,x
        lda #0
        sta tokens_left,x
        txa
        .rept 3                 ; times DEEPEST_CALL
        asl a
        .next
        sta stack_tops,x
        dex
        bpl _lane
        rts

; Plays the lane's next write or wait, through any calls that lead to it.
step    lda tokens_low,x
        sta token
        lda tokens_high,x
        sta token + 1
read    ldy #0
        lda (token),y
        beq done                ; the lane has ended, and stays on this token
        bpl write
        cmp #CALL
        bcs call
        and #COUNT_BITS
        sta frames_to_wait,x
        jmp advance

call    and #COUNT_BITS
        sta scratch
        lda tokens_left,x
        beq _push               ; not within a call
        sec
        sbc scratch
        bcc _jump               ; the outer call ends within this one, so nothing comes back here
        beq _jump
_push   ldy stack_tops,x
        inc stack_tops,x
        sta stack_left,y
        lda token
        clc
        adc #3
        sta stack_low,y
        lda token + 1
        adc #0
        sta stack_high,y
        lda scratch
        sta tokens_left,x
_jump   ldy #1
        lda (token),y
        sta scratch
        iny
        lda (token),y
        sta token + 1
        lda scratch
        sta token
        jmp read

done    rts

; In rising order, which puts a voice's control register before its envelope's.
write   sta scratch
        inc frames_to_wait,x
        stx scratch + 1
        lda first_registers,x
        tax
        .for offset in range(7)
        lsr scratch
        bcc +
        iny
        lda (token),y
        sta SID + offset,x
+
        .next
        ldx scratch + 1

; Y is the token's length less 1.
advance lda tokens_left,x
        beq _onward
        dec tokens_left,x
        beq _return
_onward tya
        sec
        adc token
        sta tokens_low,x
        lda token + 1
        adc #0
        sta tokens_high,x
        rts
_return dec stack_tops,x
        ldy stack_tops,x
        lda stack_left,y
        sta tokens_left,x
        lda stack_low,y
        sta tokens_low,x
        lda stack_high,y
        sta tokens_high,x
        rts

; Three voices and the filter, of the SIDs at $d400, $d420 and $d440.
first_registers
        .for chip in $00, $20, $40
        .byte chip, chip + 7, chip + 14, chip + 21
        .next

frames_to_wait  .fill MOST_LANES, 0
tokens_low      .fill MOST_LANES, 0
tokens_high     .fill MOST_LANES, 0
tokens_left     .fill MOST_LANES, 0     ; until the call ends; 0 outside any
stack_tops      .fill MOST_LANES, 0
stack_low       .fill MOST_LANES * DEEPEST_CALL, 0
stack_high      .fill MOST_LANES * DEEPEST_CALL, 0
stack_left      .fill MOST_LANES * DEEPEST_CALL, 0

; The song follows at once.
lane_count      = *
starts_low      = lane_count + 1
starts_high     = starts_low + MOST_LANES
