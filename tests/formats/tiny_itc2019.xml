<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE problem PUBLIC "-//ITC 2019//DTD Problem Format/EN" "competition-format.dtd">
<problem name="tiny" nrDays="7" slotsPerDay="288" nrWeeks="4">
  <optimization time="2" room="3" distribution="10" student="5"/>
  <rooms>
    <room id="1" capacity="30">
      <travel room="2" value="3"/>
      <unavailable days="0000100" start="96" length="24" weeks="0011"/>
    </room>
    <room id="2" capacity="1"/>
  </rooms>
  <courses>
    <course id="1">
      <config id="1">
        <subpart id="1">
          <class id="1" limit="2">
            <room id="1" penalty="0"/>
            <room id="2" penalty="4"/>
            <time days="1010000" start="108" length="10" weeks="1111" penalty="1"/>
            <time days="0101000" start="108" length="15" weeks="1111" penalty="0"/>
          </class>
        </subpart>
        <subpart id="2">
          <class id="2" limit="1" parent="1">
            <room id="1" penalty="1"/>
            <time days="1000000" start="120" length="22" weeks="1010" penalty="0"/>
            <time days="1000000" start="120" length="22" weeks="0101" penalty="6"/>
          </class>
          <class id="3" limit="1" parent="1" room="false">
            <time days="0010000" start="132" length="12" weeks="1111" penalty="0"/>
          </class>
        </subpart>
      </config>
    </course>
  </courses>
  <distributions>
    <distribution type="Precedence" required="true">
      <class id="1"/>
      <class id="2"/>
    </distribution>
    <distribution type="MinGap(6)" penalty="7">
      <class id="2"/>
      <class id="1"/>
    </distribution>
    <distribution type="MaxBreaks(0,1)" penalty="3">
      <class id="1"/>
      <class id="2"/>
      <class id="3"/>
    </distribution>
  </distributions>
  <students>
    <student id="1"><course id="1"/></student>
    <student id="2"><course id="1"/></student>
    <student id="3"/>
  </students>
</problem>
