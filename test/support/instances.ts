/** Documents for test/fixtures/features.xsd, each with whether it is valid. xmllint confirms them. */
import path from "node:path";

/** A schema that uses many features of XSD. */
export const FEATURES = path.join(import.meta.dirname, "../fixtures/features.xsd");

const NAMESPACES = 'xmlns="urn:features" xmlns:o="urn:other" xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';
const a = (count) => "<a>1</a>".repeat(count);
const all = (attributes, more = "") => `<all limit="none" ${attributes}>text${more}<a>2026-03-01</a></all>`;

/** Each is `[xml, isValid]`. */
export const INSTANCES = Object.entries({
  [`<counts>${a(1)}</counts>`]: false,
  [`<counts>${a(5)}<b/><c>9</c><d xmlns=""><any/></d></counts>`]: true,
  [`<counts>${a(6)}</counts>`]: false,
  [`<counts>${a(2)}<b/><b/><b/></counts>`]: false,
  [`<counts>${a(2)}<b> </b></counts>`]: false,
  [`<counts>${a(2)}<d/></counts>`]: false,
  [`<counts i:schemaLocation="urn:features x.xsd">${a(2)}<b/><c i:type="Odd">3</c></counts>`]: true,
  [`<counts>${a(2)}<b/><c i:type="Odd">2</c></counts>`]: false,
  [all('sizes=" 1  2" version="1" o:flag="0"', '<home zip="12"><town xmlns="">GB</town></home>')]: true,
  [all('sizes="1 2 3"')]: false,
  [all('version="2"')]: false,
  [all("", '<home i:nil="true" zip="AB"/>')]: true,
  [all("", '<home i:nil="true"><town xmlns="">GB</town></home>')]: false,
  [all("", "<a>2026-03-01</a>")]: false,
  '<all limit="10"><a>2026-03-01</a></all>': false,
  '<drawing><dot o:flag="1" o:x="y"><label/><radius unit="m">1.5</radius></dot></drawing>': true,
  '<drawing><dot o:flag="maybe"><radius>1</radius></dot></drawing>': false,
  '<drawing><shape i:type="Circle"><radius>1</radius></shape></drawing>': false,
  "<drawing><figure/></drawing>": false,
  '<figure i:type="Plain"><radius i:type="Whole">2</radius></figure>': true,
  '<figure i:type="Plain" colour="AB"><radius>2</radius></figure>': false,
  '<circle><radius i:type="Whole">2.5</radius></circle>': false,
  '<exact i:type="Plain"><radius>2</radius></exact>': false,
  '<open o:flag="true"><o:extra>3</o:extra><unknown><preset/></unknown><x xmlns=""><o:extra/></x></open>': true,
  "<open><o:unknown/></open>": false,
  "<open><unknown><preset>0</preset></unknown></open>": false,
  '<open o:x="1"/>': false,
  "<constant>1.5</constant>": true,
  "<constant>2</constant>": false,
}).map(([xml, isValid]) => [xml.replace(/^<\w+/, `$& ${NAMESPACES}`), isValid]);
