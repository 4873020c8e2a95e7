import clsx from 'clsx';
import { LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { Tooltip } from './tooltip';

const tones = {
  primary: 'border-transparent bg-accent text-on-solid not-aria-disabled:hover:bg-accent-hover',
  plain: 'border-stroke-strong bg-raised text-content not-aria-disabled:hover:bg-hover',
  quiet:
    'border-transparent text-secondary not-aria-disabled:hover:bg-hover not-aria-disabled:hover:text-content',
  danger: 'border-transparent bg-danger text-on-solid not-aria-disabled:hover:brightness-110',
};

export interface ButtonStyle {
  tone?: keyof typeof tones;
  small?: boolean;
  iconOnly?: boolean;
}

/** For a link that has to look like a button. */
export function buttonClass({ tone = 'plain', small, iconOnly }: ButtonStyle = {}): string {
  return clsx(
    'relative inline-flex shrink-0 items-center justify-center gap-1.5 rounded-[5px] border text-[13px] font-medium whitespace-nowrap select-none',
    'aria-disabled:cursor-not-allowed aria-disabled:opacity-50',
    tones[tone],
    small ? 'h-7' : 'h-8',
    iconOnly ? 'aspect-square' : small ? 'px-2' : 'px-3',
  );
}

interface ButtonProps extends Omit<ComponentProps<'button'>, 'disabled'>, Omit<ButtonStyle, 'iconOnly'> {
  icon?: LucideIcon;
  /** The name of a button that shows only its icon. */
  label?: string;
  /** Why the action is not possible. The button stays focusable and says so. */
  blockedBy?: string;
  pending?: boolean;
  /** Ignores the second click of a double click. This is the default for a button that can be pending. */
  once?: boolean;
  /** Makes it a link that downloads this address. */
  download?: string;
  /** Handles a click on that link in place of the browser. */
  onDownload?: () => void;
}

export function Button({
  tone,
  small,
  icon: Icon,
  label,
  blockedBy,
  pending,
  once = pending !== undefined,
  download,
  onDownload,
  className,
  children,
  onClick,
  ...rest
}: ButtonProps): ReactNode {
  const classes = clsx(buttonClass({ tone, small, iconOnly: children === undefined }), className);
  const content = (
    <>
      {pending ? <LoaderCircle className="animate-spin" /> : Icon && <Icon />}
      {children}
    </>
  );
  const inert = Boolean(blockedBy) || pending;
  return (
    <Tooltip text={blockedBy ?? label} onPress={Boolean(blockedBy)}>
      {download && !blockedBy ? (
        // With `download`, a refusal shows as a failed download and never replaces the page.
        <a
          href={download}
          download
          aria-label={label}
          className={classes}
          onClick={
            onDownload &&
            ((event) => {
              event.preventDefault();
              if (!pending) onDownload();
            })
          }
        >
          {content}
        </a>
      ) : (
        // eslint-disable-next-line jsx-a11y/role-supports-aria-props -- aria-description is global in ARIA 1.3.
        <button
          type="button"
          {...rest}
          aria-label={label}
          aria-disabled={inert || undefined}
          aria-description={blockedBy}
          className={classes}
          onClick={(event) =>
            inert || (once && event.detail > 1) ? event.preventDefault() : onClick?.(event)
          }
        >
          {content}
        </button>
      )}
    </Tooltip>
  );
}
