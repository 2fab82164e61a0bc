import type { ComponentChildren } from "preact";

import type { CasualtyLevel, County, Facility, Impact } from "../api/types";
import { usePage } from "../state/page";
import { useResource } from "../state/resource";
import { linkTo, toCounty, toPlace } from "../state/route";
import type { Shown } from "../state/shown";
import { nameOf, withCountry } from "../text/describe";
import { colourOf } from "../text/intensity";
import { Degree } from "../widgets/Degree";
import { Failure, Loaded } from "../widgets/Loaded";
import { Table } from "../widgets/Table";
import { CountyFiles } from "./Files";
import { ranked, RankingChoice } from "./Ranking";
import { Towns } from "./Towns";

const levelColours = { green: "#2e9e5b", yellow: "#f2d21b", orange: "#ff9100", red: "#d81e1e" };

function Bar(props: { share: number; colour: string; figure: string; children: ComponentChildren }) {
  return (
    <li>
      <span>{props.children}</span>
      <span class="track">
        <span style={{ width: `${100 * props.share}%`, background: props.colour }} />
      </span>
      <span>{props.figure}</span>
    </li>
  );
}

function Counties({ counties }: { counties: County[] }) {
  const { route, words, format } = usePage();
  const { impact } = words;
  return (
    <section>
      <h2>{impact.counties}</h2>
      <RankingChoice />
      <Table
        key={route.wall}
        label={impact.counties}
        columns={[impact.county, impact.mean, impact.highest, impact.peopleAtSix]}
        rows={ranked(counties, route, (county) => county.mean_intensity)}
        firstRows={route.wall ? 6 : 10}
        cells={(county) => [
          county.code ? (
            <a href={linkTo(toCounty(county.code))}>{county.name}</a>
          ) : (
            withCountry(nameOf(county, words), county.country)
          ),
          <Degree of={county.mean_intensity} />,
          <Degree of={county.max_intensity} />,
          format.people(county.population_vi_or_more),
        ]}
      />
      <small>
        {words.ranking.note} {impact.meanNote}
      </small>
    </section>
  );
}

function Casualties({ levels }: { levels: CasualtyLevel[] }) {
  const { words, format } = usePage();
  const { impact } = words;
  const tollOf = ({ min_deaths, max_deaths }: CasualtyLevel) => {
    if (min_deaths === 0) return impact.noDeaths;
    return max_deaths ? `${min_deaths}–${max_deaths}` : impact.orMore(format.whole(min_deaths));
  };
  return (
    <section class="close-up">
      <h2>{impact.casualties}</h2>
      <ul class="bars">
        {levels.map((level) => (
          <Bar share={level.probability} colour={levelColours[level.level]} figure={format.chance(level.probability)}>
            {tollOf(level)} <span class="quiet">{impact.levels[level.level]}</span>
          </Bar>
        ))}
      </ul>
      <small>{impact.caveat}</small>
    </section>
  );
}

function PeopleByDegree({ degrees }: { degrees: Impact["degrees"] }) {
  const { words, format } = usePage();
  const peopled = degrees.filter(({ population }) => population > 0).sort((a, b) => b.degree - a.degree);
  const most = Math.max(...peopled.map(({ population }) => population));
  return (
    <section class="close-up">
      <h2>{words.impact.byDegree}</h2>
      <ul class="bars">
        {peopled.map(({ degree, population }) => (
          <Bar share={population / most} colour={colourOf(degree)} figure={format.people(population)}>
            <Degree of={degree} /> {words.degrees[degree - 1]}
          </Bar>
        ))}
      </ul>
    </section>
  );
}

function Facilities({ shown }: { shown: Shown }) {
  const { route, words, format } = usePage();
  const { impact } = words;
  const list = useResource<{ facilities: Facility[] }>(`${shown.path}/inspections.json`, { subject: shown.quake.id });
  if (list.error) return <Failure error={list.error} />;
  const all = list.data?.facilities ?? [];
  const facilities = all.filter(({ county_code }) => !route.county || county_code === route.county);
  if (!facilities.length) return all.length ? <p class="quiet">{impact.noFacilities}</p> : null;
  return (
    <section class="close-up">
      <h2>{impact.facilities}</h2>
      <Table
        label={impact.facilities}
        columns={[impact.facility, words.towns.intensity, impact.overThreshold]}
        rows={facilities}
        firstRows={6}
        cells={(facility) => [
          <a href={linkTo(toPlace(facility, facility.name))}>
            {facility.name} <small>{facility.type}</small>
          </a>,
          facility.intensity === null ? "–" : <Degree of={facility.intensity} />,
          facility.probability === null ? "–" : format.chance(facility.probability),
        ]}
      />
    </section>
  );
}

export function ImpactPanel({ shown }: { shown: Shown }) {
  const { route, holder } = usePage();
  return (
    <Loaded from={shown.local}>
      {({ counties, casualties, degrees }) => (
        <>
          {!route.county && <Counties counties={counties} />}
          {holder && <Facilities shown={shown} />}
          {casualties && shown.quake.status !== "cancelled" && <Casualties levels={casualties.levels} />}
          {route.county && <Towns shown={shown} />}
          <PeopleByDegree degrees={degrees} />
          {route.county && <CountyFiles shown={shown} />}
        </>
      )}
    </Loaded>
  );
}
