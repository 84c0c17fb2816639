import { messageOf } from '@kit/internal';
import { createContext } from 'preact';
import { useContext, useEffect, useState } from 'preact/hooks';
import type { Summary } from '../../server/answers.js';

const POLL_MILLISECONDS = 2000;

/** The catalogue's generation. When it changes, everything on the screen is asked for again. */
export const Generation = createContext(0);

export interface Asked<Answer> {
  /** The last one that came, which stays while the next is on its way. */
  answer?: Answer;
  problem?: string;
}

export async function ask<Answer>(question: string): Promise<Answer> {
  const response = await fetch(`api/${question}`).catch(() => {
    throw new Error('Cabinet is not answering. Is it still running?');
  });
  if (!response.ok) {
    throw new Error(await response.text());
  }
  return response.json();
}

function useAnswerAt<Answer>(question: string, moment: number): Asked<Answer> {
  const [asked, setAsked] = useState<Asked<Answer>>({});
  useEffect(() => {
    let isWanted = true;
    ask<Answer>(question).then(
      (answer) => isWanted && setAsked({ answer }),
      (error) => isWanted && setAsked(({ answer }) => ({ answer, problem: messageOf(error) })),
    );
    return () => {
      isWanted = false;
    };
  }, [question, moment]);
  return asked;
}

export function useAnswer<Answer>(question: string): Asked<Answer> {
  return useAnswerAt(question, useContext(Generation));
}

export function useSummary(): Asked<Summary> {
  const [polls, setPolls] = useState(0);
  const asked = useAnswerAt<Summary>('summary', polls);
  useEffect(() => {
    const timer = setTimeout(() => setPolls((count) => count + 1), POLL_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [asked]);
  return asked;
}
